// What we use of Eigen, as a system header for the reason that boost.h gives.
#pragma once
#pragma GCC system_header

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>
