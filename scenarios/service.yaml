version: 1
title: Four threads with a CPU limit
description: Threads spend a container's quota together, so its requests are slow on an idle machine.
policy: eevdf
cpus: 8
duration: 600
speed: 60
groups:
  - { name: api, limit: 500m }
jobs:
  - { name: t, count: 4, group: api, run: 25, every: 300 }
notes:
  - at: 0
    text: Every 300 ms, each thread gets a request for 25 ms of work. That is a third of a CPU on average, well inside the limit of 500m.
  - at: 20
    text: But 500m means 50 ms in every 100, for all the threads together. They have spent that in 20 ms, and must now wait for the refill, while their CPUs idle.
  - at: 290
    text: So 25 ms of work took from 105 to 201 ms. Press i on a thread to see what its time went to.
    mark: [p99]
  - at: 600
    text: "What to change: a limit must cover the busiest period, not the average. That is 100 ms here, so raise it to 1100m, or remove it and keep a request. The p99 then falls from 201 ms to 25. To try it, press Home, then L, and type that limit."
    mark: [p99]
