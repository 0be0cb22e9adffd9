version: 1
title: Compensation tickets
description: A job that yields early loses its share, unless it is given more tickets.
policy: ['lottery:quantum=10', 'lottery:compensate=true,quantum=10']
duration: 3000
speed: 200
jobs:
  - { name: A, tickets: 400 }
  - { name: B, tickets: 400, run: 2, sleep: 0 }
notes:
  - at: 0
    text: A and B hold the same tickets. But B yields after a fifth of each quantum, and a win buys a turn, not time.
  - at: 2999
    text: B won half the draws, but got only 17% of the CPU. With compensation it holds five times its tickets after each yield, and got 50%.
    mark: [B.got]
