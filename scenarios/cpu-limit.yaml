version: 1
title: A container with a CPU limit
description: A request takes eight times its work on an idle machine, because its container is throttled.
policy: eevdf
speed: 100
groups:
  - { name: api, quota: 10, period: 100 }
jobs:
  - { name: request, group: api, work: 50 }
notes:
  - at: 0
    text: The request needs 50 ms of CPU, and nothing else wants any. But its container has a CPU limit, a quota of 10 ms in every 100. Watch it run out.
  - at: 50
    text: The container has used its quota, and 2 ms more before a timer tick noticed. Now it is throttled, and the CPU idles until the refill.
  - at: 410
    text: Each period allowed only a fifth of the work. To try a larger quota, press Home to go back, and then L.
