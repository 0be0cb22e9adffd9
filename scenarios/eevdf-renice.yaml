version: 1
title: A fault, and its fix
description: Under Linux 6.12 a job raised from nice 19 takes the CPU for 192 ms. Later kernels mend that.
policy: ["eevdf:kernel=6.12", "eevdf:kernel=6.18"]
duration: 320
speed: 40
jobs:
  - { name: A }
  - { name: B, nice: 19 }
events:
  - { at: 50, job: B, nice: 0 }
notes:
  - at: 48
    text: At nice 19, B's vruntime runs 68 times as fast as A's, so even a short slice puts its deadline far off. In a moment B is raised to the same weight as A.
  - at: 92
    text: Linux 6.12 kept that far deadline, and B may run until it gets there. That is a fault. In 6.18 the deadline draws nearer as the weight grows, so the two take turns.
  - at: 264
    text: Under 6.12, B held the CPU while A waited 192 ms, a cousin of the new-job problem. Under 6.18, A has waited 4 at most.
    mark: [A.max wait]
