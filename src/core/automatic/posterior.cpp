#include "core/automatic/posterior.h"

namespace roguetail {
namespace {

// A family's score is integrated by the trapezoid rule, at first on this many steps of this length
// to each side. A node that holds more than a share of the integral gets a new one on each side,
// for at most this many rounds.
constexpr int kSteps = 3;
constexpr double kStep = 0.8;
constexpr double kCoarse = 0.5;
constexpr int kRounds = 14;

// Light laws approach gamma = 0 so slowly that a generalised Pareto tail this near it is one.
constexpr double kNearZero = 0.1;

// One family in each of its textures, at one score. Each weight is a logarithm.
struct Node {
  double score;
  std::vector<Explanation> parts;
};

Node node_at(Family family, double score, const Posterior& posterior, const Prior& prior) {
  const Scale scale = prior.scale(family, score);
  const Response response(posterior.slopes, scale);
  Node node{score, {}};
  node.parts.reserve(kTextures);
  for (std::size_t i = 0; i < posterior.designs.size(); ++i) {
    double log_odds = prior.log_odds(family, i);
    if (log_odds == -kInf) continue;
    const Regression regression(posterior.designs[i], response);
    const double level = regression.level();
    log_odds += prior.log_odds_at(family, level);
    const double weight = log_odds + prior.log_density(family, score, scale, level) +
                          prior.temper * regression.log_likelihood();
    node.parts.push_back({family, scale, i, std::isnan(weight) ? -kInf : weight, log_odds,
                          index_of(family, scale, level)});
  }
  return node;
}

double width_at(const std::vector<Node>& nodes, std::size_t i) {
  const double low = i > 0 ? nodes[i - 1].score : nodes[i].score - kStep;
  const double high = i + 1 < nodes.size() ? nodes[i + 1].score : nodes[i].score + kStep;
  return (high - low) / 2;
}

// Whether each node holds too much of any texture's integral. Each is judged by itself, because a
// narrow peak can lie between nodes that count for nothing.
std::vector<bool> coarse_nodes(const std::vector<Node>& nodes) {
  std::vector<bool> coarse(nodes.size());
  Column masses(nodes.size());
  for (std::size_t part = 0; part < nodes[0].parts.size(); ++part) {
    double best = -kInf;
    for (const Node& node : nodes) best = std::max(best, node.parts[part].weight);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      masses[i] = std::exp(nodes[i].parts[part].weight - best) * width_at(nodes, i);
    }
    const double most = kCoarse * std::accumulate(masses.begin(), masses.end(), 0.0);
    for (std::size_t i = 0; i < nodes.size(); ++i) coarse[i] = coarse[i] || masses[i] > most;
  }
  return coarse;
}

// A family's components, each with the logarithm of its weight.
std::vector<Explanation> integrate(Family family, const Posterior& posterior, const Prior& prior) {
  if (family == Family::kPareto) return node_at(family, 0, posterior, prior).parts;
  std::vector<Node> nodes;
  const auto insert = [&](std::size_t at, double score) {
    nodes.insert(nodes.begin() + static_cast<std::ptrdiff_t>(at),
                 node_at(family, score, posterior, prior));
  };
  for (int step = -kSteps; step <= kSteps; ++step) insert(nodes.size(), step * kStep);
  for (int round = 0; round < kRounds; ++round) {
    const std::vector<bool> coarse = coarse_nodes(nodes);
    if (coarse.back()) insert(nodes.size(), nodes.back().score + kStep);
    for (std::size_t i = coarse.size() - 1; i > 0; --i) {
      if (coarse[i - 1] || coarse[i]) insert(i, (nodes[i - 1].score + nodes[i].score) / 2);
    }
    if (coarse.front()) insert(0, nodes.front().score - kStep);
    if (nodes.size() == coarse.size()) break;
  }
  std::vector<Explanation> parts;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double log_width = std::log(width_at(nodes, i));
    const Node& before = nodes[i > 0 ? i - 1 : i];
    const Node& after = nodes[std::min(i + 1, nodes.size() - 1)];
    for (std::size_t j = 0; j < nodes[i].parts.size(); ++j) {
      Explanation& part = parts.emplace_back(nodes[i].parts[j]);
      part.weight += log_width;
      part.spread = std::abs(after.parts[j].index - before.parts[j].index) / 2;
    }
  }
  return parts;
}

void normalise(std::vector<Explanation>& parts) {
  const auto unused = [](const Explanation& part) { return !(part.weight > 0); };
  parts.erase(std::remove_if(parts.begin(), parts.end(), unused), parts.end());
  double total = 0;
  for (const Explanation& part : parts) total += part.weight;
  for (Explanation& part : parts) part.weight /= total;
}

}  // namespace

double Explanation::share_above(double value) const {
  if (!(spread > 0)) return index > value ? 1 : 0;
  return std::clamp((index - value) / spread + 0.5, 0.0, 1.0);
}

ShapeShares Explanation::shapes() const {
  if (family == Family::kPareto) return {1, 0, 0, 0};
  if (family == Family::kTapered) return {0, 1, 0, 0};
  if (family == Family::kTruncated) return {0, 0, 0, 1};
  if (family != Family::kGpd) return {0, 0, 1, 0};
  const double heavy = share_above(kNearZero);
  const double endless = share_above(-kNearZero);
  return {heavy, 0, endless - heavy, 1 - endless};
}

Posterior::Posterior(Slopes data, const Record& constants, bool named) : slopes(std::move(data)) {
  if (slopes.blocks.empty()) return;
  const Prior prior(slopes, constants, named);
  for (const Texture& texture : prior.textures) designs.emplace_back(slopes, prior, texture);
  for (const Family family : kFamilies) {
    const std::vector<Explanation> found = integrate(family, *this, prior);
    parts.insert(parts.end(), found.begin(), found.end());
  }
  double best = -kInf;
  for (const Explanation& part : parts) best = std::max(best, part.weight);
  for (Explanation& part : parts) part.weight = std::exp(part.weight - best);
  normalise(parts);
}

ShapeShares Posterior::shapes() const {
  ShapeShares sum{};
  if (parts.empty()) sum.fill(kNaN);
  for (const Explanation& part : parts) {
    const ShapeShares shares = part.shapes();
    for (std::size_t i = 0; i < sum.size(); ++i) sum.at(i) += part.weight * shares.at(i);
  }
  return sum;
}

Posterior Posterior::given(std::size_t shape) const {
  Posterior conditional = *this;
  for (Explanation& part : conditional.parts) part.weight *= part.shapes().at(shape);
  normalise(conditional.parts);
  return conditional;
}

}  // namespace roguetail
