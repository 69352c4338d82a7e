// The built-in berthing policies: rule 4 of docs/bulk.md.
#include <hawser/terminal_models/port/berthing_policies.hpp>

namespace hawser::port {

const Visit* earlier(const Visit* a, const Visit* b) {
    if (a == nullptr || b == nullptr) return a != nullptr ? a : b;
    return a->arrival < b->arrival || (a->arrival == b->arrival && a->number < b->number) ? a : b;
}

BerthingPolicy first_fit() {
    return [](const Waiting& waiting, Time /*now*/) {
        const Visit* next = nullptr;
        for (std::size_t customer = 0, count = waiting.customers(); customer < count; ++customer) {
            next = earlier(next, waiting.oldest_servable(customer));
        }
        return next;
    };
}

BerthingPolicy arrival_order() {
    return [](const Waiting& waiting, Time /*now*/) {
        const Visit* next = nullptr;
        for (std::size_t customer = 0; customer < waiting.customers(); ++customer) {
            next = earlier(next, waiting.oldest(customer));
        }
        return next != nullptr && waiting.servable(*next) ? next : nullptr;
    };
}

BerthingPolicy priority_after(Time limit) {
    return [limit](const Waiting& waiting, Time now) -> const Visit* {
        const Visit* overdue = nullptr;
        const Visit* other = nullptr;
        bool lacks_only_a_place = false;
        for (std::size_t customer = 0; customer < waiting.customers(); ++customer) {
            const Visit* const oldest = waiting.oldest(customer);
            if (oldest == nullptr || now - oldest->arrival <= limit) {
                other = earlier(other, waiting.oldest_servable(customer));
            } else if (waiting.servable(*oldest)) {
                overdue = earlier(overdue, oldest);
            } else if (waiting.yard_ready(*oldest)) {
                lacks_only_a_place = true;
            }
        }
        return overdue != nullptr || lacks_only_a_place ? overdue : other;
    };
}

}  // namespace hawser::port
