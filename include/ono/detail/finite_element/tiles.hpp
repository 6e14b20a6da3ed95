#pragma once

#include <algorithm>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>

// Loops over the elements go a tile at a time, which stays in the fastest cache, and within a tile a pack of
// elements at a time.
namespace ono::detail {

inline constexpr Index tile_size = 256;

/// The entries of a vector that act on one tile of elements, without a break at the ends of the mesh.
template <class Real, class Stencil>
class Window {
 public:
  /// For `count` elements from `first` on, of the n in the mesh. A whole pack can be read at each of them.
  Window(const Real* vector, Index n, Index first, Index count) {
    const Index begin = first - Stencil::lead;
    const Index length = count + Stencil::nodes + Pack<Real>::width - 2;
    for (Index d = 0; d < Stencil::per_node; ++d) {
      if (begin >= 0 && begin + length <= n) {
        rows_[d] = vector + d * n + begin;
        continue;
      }
      for (Index done = 0; done < length;) {
        const Index from = wrap(begin + done, n);
        const Index run = std::min(length - done, n - from);
        std::copy_n(vector + d * n + from, run, &copies_[d][done]);
        done += run;
      }
      rows_[d] = copies_[d].data();
    }
  }

  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// The local entries of the elements at the cursor.
  template <class P>
  ONO_DETAIL_INLINE Array<P, Stencil::size> load(const Cursor<P>& at) const {
    Array<P, Stencil::size> local;
    ONO_DETAIL_UNROLL
    for (Index l = 0; l < Stencil::size; ++l) {
      local[l] = at(rows_[l % Stencil::per_node] + l / Stencil::per_node);
    }
    return local;
  }

 private:
  Array<const Real*, Stencil::per_node> rows_;
  Table<Real, Stencil::per_node, tile_size + Stencil::nodes + Pack<Real>::width> copies_;
};

/// Calls `body(first, count)` for runs of at most `length` that cover [0, n), shared among the current
/// threads.
template <class Body>
void for_each_tile(Index n, Index length, const Body& body) {
  for_each_range(n, [&body, length](Index begin, Index end, int) {
    for (Index first = begin; first < end; first += length) {
      body(first, std::min(length, end - first));
    }
  });
}

/// out_a[e] = keep · out_a[e] + Σ_l table_al u_l(e), for every element e. With `keep` false, `out` is not
/// read.
template <class Stencil, bool keep, class Real, Index terms>
void to_elements(const Table<Real, terms, Stencil::size>& table, const Real* u, Index n, Real* out) {
  for_each_tile(n, tile_size, [&](Index first, Index count) {
    const Window<Real, Stencil> window(u, n, first, count);
    for_each_pack_in<Real>(0, count, [&, target = out + first, n](auto at) {
      const auto local = window.load(at);
      ONO_DETAIL_UNROLL
      for (Index a = 0; a < terms; ++a) {
        const auto sum = weighted_sum(table[a], local);
        at.store(target + a * n, keep ? sum + at(target + a * n) : sum);
      }
    });
  });
}

/// Assembles a vector from the elements' local vectors, which `kernel(e, inputs)` gives for a pack of
/// elements from e on. Each tile computes all elements around its own nodes, so that threads never write to
/// the same place, and e runs on past the ends of the mesh, as the weight needs.
template <class In, class Out, class Real, class Kernel>
void assemble(const Real* in, Index n, Real* out, const Kernel& kernel) {
  constexpr Index halo = Out::nodes - 1;
  for_each_tile(n, tile_size - halo, [&](Index first_node, Index count) {
    const Index first = first_node + Out::lead - halo;
    const Window<Real, In> window(in, n, first, count + halo);
    alignas(64) Table<Real, Out::size, tile_size> locals;
    for (Index i = 0; i < count + halo; i += Pack<Real>::width) {
      const Cursor<Pack<Real>> at{i};
      const auto local = kernel(first + i, window.load(at));
      ONO_DETAIL_UNROLL
      for (Index l = 0; l < Out::size; ++l) {
        at.store(locals[l].data(), local[l]);
      }
    }
    for (Index d = 0; d < Out::per_node; ++d) {
      for_each_pack_in<Real>(0, count, [&, target = out + d * n + first_node](auto at) {
        auto sum = at(&locals[d][halo]);
        ONO_DETAIL_UNROLL
        for (Index node = 1; node <= halo; ++node) {
          sum = sum + at(&locals[node * Out::per_node + d][halo - node]);
        }
        at.store(target, sum);
      });
    }
  });
}

}  // namespace ono::detail
