version: 1
title: Three jobs on two CPUs
description: Each run queue is fair, but only moving the jobs about makes the machine fair.
policy: cfs
cpus: 2
duration: 600
speed: 60
jobs:
  - { name: A }
  - { name: B }
  - { name: C }
notes:
  - at: 0
    text: Three equal jobs are each due 66.7% of a CPU. But a job is on one CPU at a time, so B has one to itself while A and C split the other.
    mark: [share]
  - at: 40
    text: No way of placing them is even. So every 40 ms the job that has been longest on the crowded CPU moves, and crowds the other.
  - at: 600
    text: By taking turns to be alone, they got 408, 400 and 392 ms. With --balance off, B would have had all 600, and the others about half as much.
    mark: [cpu]
