version: 1
title: A renice keeps its deadline
description: Under EEVDF a job raised from nice 19 keeps its far deadline, and with it the CPU.
policy: eevdf
duration: 320
speed: 40
jobs:
  - { name: A }
  - { name: B, nice: 19 }
events:
  - { at: 50, job: B, nice: 0 }
notes:
  - at: 49
    text: At nice 19, B's vruntime runs fast, so even a short slice puts its deadline ◆ far off. In a moment it is raised to the same weight as A.
    mark: [B.nice]
  - at: 300
    text: The kernel kept that deadline, and a job may run until it gets there. So B held the CPU for 192 ms, a cousin of the new-job problem.
    mark: [B.max run]
