version: 1
title: Nice on an idle machine
description: A job at nice 19 gets a whole CPU, for as long as there is one to spare.
policy: eevdf
cpus: 2
duration: 400
speed: 60
jobs:
  - { name: A }
  - { name: B, nice: 19 }
  - { name: C, arrive: 210 }
notes:
  - at: 100
    text: B has nice 19, and so a weight of 15 against A's 1024. Yet both have run for 100 ms. A weight counts only against rivals, and each has a CPU.
    mark: [B.nice, weight, cpu]
  - at: 210
    text: C finds no idle CPU, and joins B's, which has less load. Only now does nice matter, and B's share falls to 1.5%.
    mark: [B.share]
  - at: 400
    text: Since C came, B has had only 4 ms more, whichever CPU it was moved to. So nice yields to other work, but does not cap a job. For that, give its group a limit.
