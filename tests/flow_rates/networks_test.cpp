// Runs random networks of flows. After every event the rates must equal those of linear programs that GLPK solves, and
// the amounts must equal the integrals of those rates. HAWSER_NETWORKS sets the number of networks.
#include <glpk.h>
#include <cstdlib>
#include <deque>
#include <hawser/flows.hpp>
#include <set>
#include <support/checks.hpp>
#include <support/sizes.hpp>

namespace {

using namespace hawser;

struct Route {
    Flow flow;
    int priority;
    std::vector<double> levels;    ///< What each level gains for each unit that the flow moves.
    std::vector<double> conduits;  ///< 1 for each conduit that the flow passes.
    double moved = 0;
};

/// The textbook method: raise all free rates together, and fix each that cannot then be raised alone.
class LinearProgram {
public:
    explicit LinearProgram(const std::vector<Route>& routes)
        : routes_(routes), common_(static_cast<int>(routes.size()) + 1) {
        glp_init_smcp(&options_);
        options_.msg_lev = GLP_MSG_OFF;
        glp_set_obj_dir(lp_.get(), GLP_MAX);
        glp_add_cols(lp_.get(), common_);
        glp_set_col_bnds(lp_.get(), common_, GLP_LO, 0, 0);
        for (const Route& route : routes) {  // Row k says that rate k is at least the common rate, once it has bounds.
            const int k = static_cast<int>(&route - routes.data()) + 1;
            glp_set_col_bnds(lp_.get(), k, GLP_LO, 0, 0);
            glp_set_mat_row(lp_.get(), glp_add_rows(lp_.get(), 1), 2, std::array{0, k, common_}.data(),
                            std::array{0.0, 1.0, -1.0}.data());
        }
        for (const Route& route : routes)
            limit([&](const Route& one) { return &one == &route; }, route.flow.is_done() ? 0 : route.flow.limit());
    }

    /// The weighted sum of the rates is at most `most`.
    void limit(const std::function<double(const Route&)>& weight, double most) {
        if (most == forever) return;
        std::vector<int> columns{0};
        std::vector<double> weights{0};
        for (const Route& route : routes_) {
            columns.push_back(static_cast<int>(columns.size()));
            weights.push_back(weight(route));
        }
        const int row = glp_add_rows(lp_.get(), 1);
        glp_set_mat_row(lp_.get(), row, common_ - 1, columns.data(), weights.data());
        glp_set_row_bnds(lp_.get(), row, GLP_UP, 0, most);
    }

    std::vector<double> rates() {
        std::vector<double> rates(routes_.size());
        for (int priority = -1; priority <= 1; ++priority) {
            std::vector<int> free;
            for (std::size_t i = 0; i < routes_.size(); ++i) {
                if (routes_[i].priority == priority) free.push_back(static_cast<int>(i) + 1);
            }
            while (!free.empty()) {
                for (const int k : free) glp_set_row_bnds(lp_.get(), k, GLP_LO, 0, 0);
                glp_set_col_bnds(lp_.get(), common_, GLP_LO, 0, 0);
                const double rate = highest(common_);
                glp_set_col_bnds(lp_.get(), common_, GLP_LO, rate - 1e-10, 0);
                const auto fixed = std::erase_if(free, [&](int k) {
                    if (highest(k) > rate + 1e-6) return false;
                    rates[static_cast<std::size_t>(k) - 1] = rate;
                    glp_set_row_bnds(lp_.get(), k, GLP_FR, 0, 0);
                    glp_set_col_bnds(lp_.get(), k, GLP_LO, std::max(0.0, rate - 1e-10), 0);
                    return true;
                });
                REQUIRE(fixed > 0);
            }
        }
        return rates;
    }

private:
    double highest(int column) {
        glp_set_obj_coef(lp_.get(), column, 1);
        const auto is_solved = [&] {
            return glp_simplex(lp_.get(), &options_) == 0 && glp_get_status(lp_.get()) == GLP_OPT;
        };
        if (!is_solved()) {
            options_.tol_bnd *= 10;  // The rates that were fixed before are only as exact as this.
            REQUIRE(is_solved());
        }
        const double value = glp_get_obj_val(lp_.get());
        glp_set_obj_coef(lp_.get(), column, 0);
        return value;
    }

    const std::vector<Route>& routes_;
    int common_;
    std::unique_ptr<glp_prob, void (*)(glp_prob*)> lp_{glp_create_prob(), glp_delete_prob};
    glp_smcp options_{};
};

class Network {
public:
    explicit Network(std::uint64_t seed) : sim_(seed), is_round_(seed % 2 == 0) {
        sim_.print_warnings(false);
        for (std::size_t i = 1 + pick(5); i > 0; --i) {
            const double capacity = std::array{0.0, number(), number(), number(), forever}.at(pick(5));
            const double full = capacity != forever ? capacity : number();
            amounts_.push_back(std::array{0.0, 0.0, full, full / 2}.at(pick(4)));
            levels_.emplace_back(sim_, "level" + std::to_string(i), capacity, amounts_.back());
        }
        for (std::size_t i = 1 + pick(4); i > 0; --i)
            conduits_.emplace_back(sim_, "conduit" + std::to_string(i), number());
        for (std::size_t i = 2 + pick(8); i > 0; --i) add_flow();
    }

    void run() {
        for (int step = 0; step < 25; ++step) {
            while (sim_.next_time() < sim_.now() + 1e-12) go_to(sim_.next_time());
            const std::vector<double> rates = right_rates();
            for (std::size_t i = 0; i < routes_.size(); ++i)
                REQUIRE(std::abs(routes_[i].flow.rate() - rates[i]) < 1e-5);
            for (const Route& route : routes_) REQUIRE((route.flow.is_done() || route.flow.left() > 1e-13));
            check_bottlenecks();
            const Time change = sim_.now() + (number() / 10);
            go_to(std::min(sim_.next_time(), change));
            if (sim_.now() == change) change_something();
        }
    }

private:
    std::size_t pick(std::size_t count) {
        return static_cast<std::size_t>(draws_.uniform_int(0, static_cast<std::int64_t>(count) - 1));
    }
    /// Round numbers make limits and events tie.
    double number() { return is_round_ ? 5.0 * static_cast<double>(1 + pick(4)) : draws_.uniform(1, 30); }

    void add_flow() {
        std::vector<FlowPart> parts;
        std::vector<double> gains(levels_.size());
        for (const double sign : {-1, 1}) {
            const double share = is_round_ ? 0.25 : draws_.uniform(0.1, 0.9);
            const std::array<std::vector<double>, 4> splits{{{}, {1}, {1}, {share, 1 - share}}};
            for (const double part : splits.at(pick(4))) {
                const std::size_t level = pick(levels_.size());
                parts.push_back(sign < 0 ? from(levels_[level], part) : into(levels_[level], part));
                gains[level] += sign * part;
            }
        }
        std::vector<double> passes(conduits_.size());
        for (std::size_t i = pick(3); i > 0; --i) {
            const std::size_t conduit = pick(conduits_.size());
            parts.push_back(through(conduits_[conduit]).front());
            passes[conduit] = 1;
        }
        if (std::ranges::count(passes, 1) == 0 || pick(3) == 0) parts.push_back(at_most(number()));
        const int priority = std::array{-1, 0, 0, 0, 1}.at(pick(5));
        const double amount = pick(2) == 0 ? forever : 2 * number();
        routes_.push_back({start_flow(sim_, flow(amount, parts, Priority{priority})), priority, gains, passes});
    }

    void change_something() {
        const std::size_t level = pick(levels_.size());
        const double lot = number();
        switch (pick(7)) {
            case 0: add_flow(); break;
            case 1: routes_[pick(routes_.size())].flow.stop(); break;
            case 2: routes_[pick(routes_.size())].flow.set_limit(pick(4) == 0 ? 0 : lot); break;
            case 3: conduits_[pick(conduits_.size())].set_capacity(pick(4) == 0 ? 0 : lot); break;
            case 4: amounts_[level] += levels_[level].try_put(lot) ? lot : 0; break;
            case 5: amounts_[level] -= levels_[level].try_get(lot) ? lot : 0; break;
            default: levels_[level].set_capacity(lot);
        }
    }

    /// The limit that a flow names must be one that has no slack.
    void check_bottlenecks() {
        std::set<std::string> tight;
        for (std::size_t i = 0; i < conduits_.size(); ++i) {
            const Conduit& conduit = conduits_[i];
            double rate = 0;
            for (const Route& route : routes_) rate += route.conduits[i] * route.flow.rate();
            if (rate > conduit.capacity() - 1e-9) tight.insert(conduit.name());
        }
        for (std::size_t i = 0; i < levels_.size(); ++i) {
            double gain = 0;
            for (const Route& route : routes_) gain += route.levels[i] * route.flow.rate();
            if (amounts_[i] < 1e-9 && gain < 1e-9) tight.insert("the empty " + levels_[i].name());
            if (amounts_[i] > levels_[i].capacity() - 1e-9 && gain > -1e-9)
                tight.insert("the full " + levels_[i].name());
        }
        for (const Route& route : routes_) {
            if (route.flow.is_done()) continue;
            const std::string limit = route.flow.limited_by();
            REQUIRE(
                (limit == "its own maximum" ? route.flow.rate() > route.flow.limit() - 1e-9 : tight.contains(limit)));
        }
    }

    std::vector<double> right_rates() {
        LinearProgram program{routes_};
        for (std::size_t i = 0; i < conduits_.size(); ++i)
            program.limit([i](const Route& route) { return route.conduits[i]; }, conduits_[i].capacity());
        for (std::size_t i = 0; i < levels_.size(); ++i) {
            if (amounts_[i] < 1e-9) program.limit([i](const Route& route) { return -route.levels[i]; }, 0);
            if (amounts_[i] > levels_[i].capacity() - 1e-9)
                program.limit([i](const Route& route) { return route.levels[i]; }, 0);
        }
        return program.rates();
    }

    void go_to(Time time) {
        const std::vector<double> before = amounts_;
        for (Route& route : routes_) {
            const double moved = route.flow.rate() * (time - sim_.now());
            route.moved += moved;
            for (std::size_t i = 0; i < levels_.size(); ++i) amounts_[i] += route.levels[i] * moved;
        }
        sim_.run_until(time);
        for (const Route& route : routes_) REQUIRE(std::abs(route.flow.moved() - route.moved) < 1e-9);
        for (std::size_t i = 0; i < levels_.size(); ++i) {
            REQUIRE(std::abs(levels_[i].amount() - amounts_[i]) < 1e-9);
            REQUIRE(amounts_[i] < std::max(levels_[i].capacity(), before[i]) + 1e-9);
        }
    }

    Simulation sim_;
    Stream draws_ = sim_.stream("network");
    bool is_round_;
    std::deque<Level> levels_;
    std::deque<Conduit> conduits_;
    std::vector<double> amounts_;  // The integrals.
    std::vector<Route> routes_;
};

TEST_CASE("the rates of random networks equal those of linear programs, and no cargo is made or lost") {
    const char* const wanted = std::getenv("HAWSER_NETWORKS");  // NOLINT(concurrency-mt-unsafe): there is one thread.
    const std::uint64_t networks = wanted != nullptr ? std::stoull(wanted) : support::cases(600, 60);
    for (std::uint64_t seed = 1; seed <= networks; ++seed) {
        CAPTURE(seed);
        Network{seed}.run();
    }
    glp_free_env();
}

}  // namespace
