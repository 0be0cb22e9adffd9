version: 1
title: A build against a video player
description: A build of ten jobs leaves a video player an eleventh of the CPU.
policy: eevdf
duration: 1100
speed: 250
jobs:
  - { name: mpv }
  - { name: cc, count: 10 }
notes:
  - at: 0
    text: A build runs ten compilers beside mpv, a video player. The scheduler sees eleven equal jobs, so the player's share is 9.1%.
    mark: [mpv.share]
  - at: 440
    text: The player has had 40 ms, and has waited up to 40 ms for a turn, so it drops frames. Open build-grouped, with o, to see the cure.
    mark: [mpv.cpu, mpv.max wait]
