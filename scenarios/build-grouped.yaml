version: 1
title: The same build, in a group
description: With each in a group, as under autogroup, the video player gets half the CPU.
policy: eevdf
duration: 1100
speed: 250
groups:
  - { name: video }
  - { name: make }
jobs:
  - { name: mpv, group: video }
  - { name: cc, count: 10, group: make }
notes:
  - at: 0
    text: Where it applies, Linux's autogroup puts each terminal session in a group. The two groups compete as equals, however many jobs they hold, so the player's share is 50%.
    mark: [mpv.share]
  - at: 440
    text: The player has had 220 ms, and has never waited more than 4 ms. Select make and press a. The compilers only take from each other.
    mark: [mpv.cpu, mpv.max wait]
