// Each case must fail to compile, with the words after "expect". Without a case it compiles.
#include <hawser/pdl.hpp>
#include <string>

struct Message {
    std::string text;
    int count;
};

struct Wrong : hawser::SimElement {
    hawser::Queue<> queue{sim()};
    hawser::Store<Message> store{sim()};
    hawser::Inbox<int> in{sim(), "in"};
    hawser::Outbox<Message> out{sim(), "out"};
    int plain = 0;

    hawser::Process process() override {
        const std::string text = name();
#if CASE == 1  // expect not a bool
        co_await advance(queue.empty());
#elif CASE == 2  // expect does nothing unless you co_await
        advance(1.0);
#elif CASE == 3  // expect make the variable a hawser::Var
        co_await advance_until([&] { return plain > 0; }, plain);
#elif CASE == 4  // expect different message types
        connect(out, in);
#elif CASE == 5  // expect does nothing unless you co_await
        take(queue);
#elif CASE == 6  // on GCC 12 expect name the lambda first
        co_await advance_until([text] { return text.empty(); });
#elif CASE == 7  // on GCC 12 expect Name the item first
        co_await store.put(Message{text, 1});
#endif
        send(out, Message{text, 1});
        co_return;
    }
};
