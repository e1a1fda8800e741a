#include "core/numerics/matrix.h"

#include "core/numerics/eigen.h"

namespace roguetail {
namespace {

using ReadMap = Eigen::Map<const Eigen::MatrixXd, 0, Eigen::OuterStride<>>;

ReadMap read(MatrixView a) { return {a.data, a.rows, a.columns, Eigen::OuterStride<>(a.stride)}; }

Eigen::Map<Eigen::MatrixXd> write(Matrix& a) { return {a.values.data(), a.rows, a.columns}; }

}  // namespace

Matrix Matrix::identity(Index size) {
  Matrix unit{size, size};
  for (Index i = 0; i < size; ++i) unit(i, i) = 1;
  return unit;
}

void Matrix::add(MatrixView block, Index i, Index j, double factor) {
  write(*this).block(i, j, block.rows, block.columns) += factor * read(block);
}

Matrix transposed(MatrixView a) {
  Matrix out{a.columns, a.rows};
  write(out) = read(a).transpose();
  return out;
}

Matrix picked_rows(MatrixView a, const std::vector<Index>& rows) {
  Matrix out{length(rows), a.columns};
  for (Index j = 0; j < a.columns; ++j) {
    for (Index i = 0; i < out.rows; ++i) out(i, j) = a(rows[i], j);
  }
  return out;
}

Matrix product(MatrixView a, MatrixView b) {
  Matrix out{a.rows, b.columns};
  write(out).noalias() += read(a) * read(b);
  return out;
}

Matrix cross(MatrixView a, MatrixView b) {
  Matrix out{a.columns, b.columns};
  write(out).noalias() += read(a).transpose() * read(b);
  return out;
}

Matrix sandwich(MatrixView outer, MatrixView inner) {
  return product(product(outer, inner), transposed(outer));
}

double trace_of_product(MatrixView a, MatrixView b) { return read(a).cwiseProduct(read(b)).sum(); }

double norm(MatrixView column) { return read(column).norm(); }

Matrix with_length(MatrixView column, double length) {
  Matrix out{column.rows, 1};
  const double own = norm(column);
  if (own > 0 && own < kInf) out.add(column, 0, 0, length / own);
  return out;
}

Matrix spectral(MatrixView symmetric, const std::function<double(double)>& f) {
  const Index size = symmetric.rows;
  Matrix values{size, size};
  if (size == 0) return values;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(read(symmetric));
  for (Index i = 0; i < size; ++i) values(i, i) = f(solver.eigenvalues()(i));
  return sandwich({solver.eigenvectors().data(), size, size}, values);
}

Matrix triangular_factor(MatrixView a) {
  const Eigen::HouseholderQR<Eigen::MatrixXd> factored(read(a));
  Matrix out{a.columns, a.columns};
  for (Index j = 0; j < a.columns; ++j) {
    for (Index i = 0; i <= std::min(j, a.rows - 1); ++i) out(i, j) = factored.matrixQR()(i, j);
  }
  return out;
}

}  // namespace roguetail
