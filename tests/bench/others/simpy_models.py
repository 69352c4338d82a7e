"""M/M/1 and the hold model in SimPy. Usage: simpy_models.py mm1|hold COUNT. Prints the seconds and a check value."""
import random
import sys
import time

import simpy

LOAD = 0.9
HOLDERS = 1000


def mm1(env, customers):
    queue = simpy.Store(env)
    waited = 0.0

    def source():
        for _ in range(customers):
            yield env.timeout(random.expovariate(LOAD))
            queue.put(env.now)

    def server():
        nonlocal waited
        while True:
            arrived = yield queue.get()
            waited += env.now - arrived
            yield env.timeout(random.expovariate(1))

    env.process(source())
    env.process(server())
    env.run()
    return waited / customers


def hold(env, waits):
    done = 0

    def holder():
        nonlocal done
        while True:
            yield env.timeout(random.expovariate(1))
            done += 1

    for _ in range(HOLDERS):
        env.process(holder())
    env.run(until=waits / HOLDERS)
    return done


random.seed(1)
begin = time.perf_counter()
check = {"mm1": mm1, "hold": hold}[sys.argv[1]](simpy.Environment(), int(sys.argv[2]))
print(time.perf_counter() - begin, check)
