#include "reliability/history.hpp"

#include <cmath>
#include <limits>

namespace decrema {
namespace {

using Element = History::Element;

constexpr double never = std::numeric_limits<double>::infinity();
constexpr auto is_later = [](const History::Event& a, const History::Event& b) {
  return a.time > b.time;
};

double odds_of_down(const Element& element) { return element.failure_rate * element.repair_time; }
bool is_mostly_down(const Element& element) { return odds_of_down(element) > 1; }

double strike_rate(const Element& element) {
  return is_mostly_down(element) ? 0 : element.failure_rate;
}
// In a unit of time at this rate, no strike has the chance 1 / (1 + odds): that of being up.
double initial_strike_rate(const Element& element) { return std::log1p(odds_of_down(element)); }

Lottery lottery_of(const std::vector<Element>& elements, double (*rate)(const Element&)) {
  std::vector<double> rates(elements.size());
  std::transform(elements.begin(), elements.end(), rates.begin(), rate);
  return Lottery(rates);
}

}  // namespace

History::History(std::vector<Element> elements)
    : elements_(std::move(elements)),
      strikes_(lottery_of(elements_, strike_rate)),
      initial_strikes_(lottery_of(elements_, initial_strike_rate)),
      is_down_(elements_.size()) {
  for (Index i = 0; i < elements_.size(); ++i)
    if (is_mostly_down(elements_[i])) mostly_down_.push_back(i);
}

void History::begin(std::uint64_t seed) {
  for_down([&](Index element) { is_down_[element] = false; });
  due_.clear();
  random_.seed(seed);
  // Exponential times have no memory, so a repair that is under way may as well start now.
  for (double sum = exponential(); sum < initial_strikes_.total(); sum += exponential())
    if (const Index element = initial_strikes_.draw(uniform()); !is_down_[element])
      fail(element, 0);
  for (const Index element : mostly_down_)
    if (!is_down_[element]) schedule_failure(element, 0);
  next_strike_ = strikes_.total() > 0 ? exponential() / strikes_.total() : never;
}

std::optional<History::Event> History::next(double end) {
  while (due_.empty() || next_strike_ < due_.front().time) {
    const double time = next_strike_;
    if (time >= end) return {};
    next_strike_ += exponential() / strikes_.total();
    const Index element = strikes_.draw(uniform());
    if (is_down_[element]) continue;
    fail(element, time);
    return Event{time, element, false};
  }
  const Event event = due_.front();
  if (event.time >= end) return {};
  std::pop_heap(due_.begin(), due_.end(), is_later);
  due_.pop_back();
  if (event.is_repair) {
    is_down_[event.element] = false;
    if (is_mostly_down(elements_[event.element])) schedule_failure(event.element, event.time);
  } else {
    fail(event.element, event.time);
  }
  return event;
}

double History::exponential() { return -std::log(1 - uniform()); }

void History::fail(Index element, double time) {
  is_down_[element] = true;
  schedule({time + exponential() * elements_[element].repair_time, element, true});
}

void History::schedule_failure(Index element, double time) {
  schedule({time + exponential() / elements_[element].failure_rate, element, false});
}

void History::schedule(Event event) {
  due_.push_back(event);
  std::push_heap(due_.begin(), due_.end(), is_later);
}

}  // namespace decrema
