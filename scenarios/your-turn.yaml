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
    mark: [pass]
    press: a
  - at: 80
    text: D came in at pass 0, so it will win every turn until it has caught up. Watch its bar.
    mark: [D.pass]
  - at: 100
    text: D's pass climbs to meet the others' flat line. It ran 20 ms while they starved. This is the new-job problem. Press n to try another rule.
    mark: [plot, D.max run]
    press: n
  - at: 100
    text: This time D came in level with the others, at the lowest pass in the queue. It takes turns like them, 1 ms at a time.
    mark: [plot, D.max run]
