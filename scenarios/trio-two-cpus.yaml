version: 1
title: The trio on two CPUs
description: A job that moves to another run queue is a newcomer there, and takes that CPU over.
policy: stride:join=zero
cpus: 2
duration: 64
jobs:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 50 }
  - { name: C, tickets: 250 }
notes:
  - at: 0
    text: Each CPU has a run queue of its own. A and B each found one idle, and C joined the lighter. So the loads are uneven, 100 and 300.
  - at: 40
    text: To even the loads, B is moved beside A. That queue has never seen B, so B starts at pass 0, far below A's 4000.
    mark: [A.pass, B.pass]
  - at: 60
    text: A waited 20 ms, though no job was new to the machine. It is the latecomer's problem, and has the same fix. Press n.
    mark: [A.max wait]
    press: n
  - at: 60
    text: Now B starts at the lowest pass in its new queue, and A never waits more than 1 ms. Linux too carries over only a job's place in the queue.
    mark: [A.max wait]
