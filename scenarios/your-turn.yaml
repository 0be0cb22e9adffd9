version: 1
title: Break it yourself
description: You add a job, watch it take the CPU, and then fix the rule.
policy: stride:join=zero
jobs:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 50 }
  - { name: C, tickets: 250 }
notes:
  - at: 80
    text: Every pass has reached 2000. What pass should a new job get? Press a to add one.
    press: a
  - at: 92
    text: D came in at pass 0, so it wins every turn until it has caught up. This is the new-job problem. Press n to replay with another rule.
    press: n
  - at: 104
    text: This time D came in at the lowest pass in the queue, 2000, and it simply takes turns.
