version: 1
title: A long sleeper
description: A job that wakes with its old pass is a newcomer all over again.
policy: stride:join=zero
duration: 130
jobs:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 100 }
  - { name: S, tickets: 100 }
events:
  - { at: 6, job: S, do: sleep }
  - { at: 66, job: S, do: wake }
notes:
  - at: 78
    text: A sleeper is a newcomer too. S woke with its old pass, 200, when the others stood at 3200. It needs 18 ms more to catch up.
    mark: [why]
