#include "core/automatic/posterior.h"

namespace roguetail {
namespace {

// A family's score is integrated by the trapezoid rule, at first on this many steps of this length
// to each side. While the logarithm at the highest node is this much above a neighbour's, it gets a
// new one on each side, for at most this many rounds.
constexpr int kSteps = 3;
constexpr double kStep = 0.8;
constexpr double kCoarse = 2;
constexpr int kRounds = 30;

// Light laws approach gamma = 0 so slowly that a generalised Pareto tail this near it is one.
constexpr double kNearZero = 0.1;

// One family in each of its textures, at one score. Each weight is a logarithm.
struct Node {
  double score;
  std::vector<Component> parts;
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
    const Fitted fitted = regression.fitted();
    log_odds += prior.log_odds_at(family, fitted.intercept);
    const double weight = log_odds + prior.log_density(family, score, scale, fitted) +
                          prior.temper * regression.log_likelihood();
    node.parts.push_back({family, scale, i, std::isnan(weight) ? -kInf : weight, log_odds,
                          index_of(family, scale, fitted.intercept)});
  }
  return node;
}

// Whether each node is a texture's highest, and stands too far above a neighbour or has none. Each
// texture is judged by itself, because a narrow peak can lie between nodes that count for nothing.
std::vector<bool> coarse_nodes(const std::vector<Node>& nodes) {
  std::vector<bool> coarse(nodes.size());
  for (std::size_t part = 0; part < nodes[0].parts.size(); ++part) {
    const auto weight = [part](const Node& node) { return node.parts[part].weight; };
    const auto top =
        std::max_element(nodes.begin(), nodes.end(),
                         [&](const Node& a, const Node& b) { return weight(a) < weight(b); });
    const bool inside = top != nodes.begin() && top + 1 != nodes.end();
    const double beside = inside ? std::min(weight(*(top - 1)), weight(*(top + 1))) : -kInf;
    if (weight(*top) - beside > kCoarse) coarse[top - nodes.begin()] = true;
  }
  return coarse;
}

// A node stands for the scores halfway to each neighbour, but no further than half a step.
std::vector<Component> parts_of(const std::vector<Node>& nodes) {
  std::vector<Component> parts;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    const Node& before = nodes[i > 0 ? i - 1 : i];
    const Node& after = nodes[std::min(i + 1, nodes.size() - 1)];
    const auto gap = [&node](const Node& other) { return std::abs(other.score - node.score); };
    const auto share = [&gap](const Node& other) { return std::min(1.0, kStep / gap(other)) / 2; };
    const double width = gap(before) * share(before) + gap(after) * share(after);
    for (std::size_t j = 0; j < node.parts.size(); ++j) {
      Component& part = parts.emplace_back(node.parts[j]);
      const auto toward = [&](const Node& other) {
        // A law whose range leaves out the data has no index.
        const Component& next = other.parts[j].weight > -kInf ? other.parts[j] : node.parts[j];
        return part.index + share(other) * (next.index - part.index);
      };
      part.weight += std::log(width);
      part.indices = {std::min(toward(before), toward(after)),
                      std::max(toward(before), toward(after))};
    }
  }
  return parts;
}

// A family's components, each with the logarithm of its weight.
std::vector<Component> integrate(Family family, const Posterior& posterior, const Prior& prior) {
  if (family == Family::kPareto) return node_at(family, 0, posterior, prior).parts;
  std::vector<Node> nodes;
  const auto insert = [&](std::size_t at, double score) {
    nodes.insert(nodes.begin() + static_cast<std::ptrdiff_t>(at),
                 node_at(family, score, posterior, prior));
  };
  Column scores = prior.hidden_scores(family, posterior.slopes);
  for (int step = -kSteps; step <= kSteps; ++step) scores.push_back(step * kStep);
  std::sort(scores.begin(), scores.end());
  for (const double score : scores) insert(nodes.size(), score);
  for (int round = 0; round < kRounds; ++round) {
    const std::vector<bool> coarse = coarse_nodes(nodes);
    if (coarse.back()) insert(nodes.size(), nodes.back().score + kStep);
    for (std::size_t i = coarse.size() - 1; i > 0; --i) {
      if (coarse[i - 1] || coarse[i]) insert(i, (nodes[i - 1].score + nodes[i].score) / 2);
    }
    if (coarse.front()) insert(0, nodes.front().score - kStep);
    if (nodes.size() == coarse.size()) break;
  }
  return parts_of(nodes);
}

void normalise(std::vector<Component>& parts) {
  const auto unused = [](const Component& part) { return !(part.weight > 0); };
  parts.erase(std::remove_if(parts.begin(), parts.end(), unused), parts.end());
  double total = 0;
  for (const Component& part : parts) total += part.weight;
  for (Component& part : parts) part.weight /= total;
}

}  // namespace

double Component::share_above(double value) const {
  if (!(indices.high > indices.low)) return index > value ? 1 : 0;
  return std::clamp((indices.high - value) / (indices.high - indices.low), 0.0, 1.0);
}

ShapeShares Component::shapes() const {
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
    const std::vector<Component> found = integrate(family, *this, prior);
    parts.insert(parts.end(), found.begin(), found.end());
  }
  double best = -kInf;
  for (const Component& part : parts) best = std::max(best, part.weight);
  for (Component& part : parts) part.weight = std::exp(part.weight - best);
  normalise(parts);
}

ShapeShares Posterior::shapes() const {
  ShapeShares sum{};
  if (parts.empty()) sum.fill(kNaN);
  for (const Component& part : parts) {
    const ShapeShares shares = part.shapes();
    for (std::size_t i = 0; i < sum.size(); ++i) sum.at(i) += part.weight * shares.at(i);
  }
  return sum;
}

Posterior Posterior::given(std::size_t shape) const {
  Posterior conditional = *this;
  for (Component& part : conditional.parts) part.weight *= part.shapes().at(shape);
  normalise(conditional.parts);
  return conditional;
}

}  // namespace roguetail
