// Quadrature, kept behind one interface so that Boost's templates are compiled once.
#pragma once

#include "core/numerics/special.h"

namespace roguetail {

struct Node {
  double place;
  double weight;
};

// The 25-point Gauss-Legendre rule on [0, 1].
const std::vector<Node>& legendre_nodes();

// The same places, with weights for the integral of x^(a - 1) f(x), where f is smooth and a > 0.
std::vector<Node> power_nodes(double a);

// A rule for E f(Z), with Z standard normal and f smooth. Its error is near 1e-11.
const std::vector<Node>& normal_nodes();

// Simpson's rule on [a, b], with an even number of steps. It suits an integrand with many kinks.
std::vector<Node> simpson_nodes(double a, double b, int steps);

// What makes the usual accuracy of an integral needless, or out of reach.
struct Accuracy {
  double rounding = 0;     // the relative error of the integrand
  double log_sum = -kInf;  // ln of a sum that the integral will be added to
};

// ln of the integral of exp(log_f) over [a, b], adaptively.
double log_integral(const Function& log_f, double a, double b, Accuracy accuracy = {});

}  // namespace roguetail
