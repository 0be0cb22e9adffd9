version: 1
title: Compensation tickets
description: A job that yields early loses its share, unless it is given more tickets.
policy: ['lottery:quantum=10', 'lottery:compensate=true,quantum=10']
seed: 5
duration: 1200
speed: 100
jobs:
  - { name: A, tickets: 400 }
  - { name: B, tickets: 400, run: 2, sleep: 0 }
notes:
  - at: 0
    text: A and B have the same tickets, but B yields after a fifth of each quantum. A win buys a turn, however short.
  - at: 1000
    text: B wins about as often as A, yet has got only 17% of the CPU. Compensation gives it five times its tickets after each yield, and then it gets 50%.
    mark: [B.got]
