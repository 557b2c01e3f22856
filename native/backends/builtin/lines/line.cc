#include "backends/builtin/lines/line.h"

#include "backends/builtin/compose.h"

namespace omnifft::builtin {

template <class T>
StagePtr<T> make_line(Builder<T>& builder, const Line& line) {
  const LineRecipe<T> recipe = builder.costs.line(line.kind, line.n, line.bundle.n);
  const auto each = [&](StagePtr<T> stage) { return repeat(line.bundle, std::move(stage)); };
  switch (recipe.algorithm) {
    case Algorithm::dense:
      return make_dense(builder, line, recipe);
    case Algorithm::one_column:
      return make_one_column(builder, line, recipe);
    case Algorithm::rows:
      return make_rows(builder, line, recipe);
    case Algorithm::turning:
      return make_turning(builder, line, recipe);
    case Algorithm::half_length:
      return make_half_length(builder, line);
    case Algorithm::four_step:
      return each(make_four_step(builder, line, recipe));
    case Algorithm::real_four_step:
      return each(make_real_four_step(builder, line, recipe));
    case Algorithm::rader:
      return each(make_rader(builder, line));
    case Algorithm::bluestein: {
      StagePtr<T> fft = make_bluestein(builder, line, recipe.part);
      return each(is_complex(line.kind) ? std::move(fft) : make_promoted(line, std::move(fft)));
    }
    case Algorithm::promoted:
      return each(make_promoted(
          line, make_line(builder, {complex_kind(sign_of(line.kind)), line.n, line.scale, true})));
    case Algorithm::fourier:
      break;
  }
  if (type_of(line.kind) == 1) return each(make_type_one(builder, line));
  if (type_of(line.kind) == 4) return each(make_type_four(builder, line));
  return each(make_makhoul(builder, line));
}

template StagePtr<float> make_line(Builder<float>&, const Line&);
template StagePtr<double> make_line(Builder<double>&, const Line&);

}  // namespace omnifft::builtin
