version: 1
title: Ticket currencies
description: Each user hands out tickets in their own currency, which buys no more than the user has.
policy: lottery:quantum=2
duration: 1000
speed: 200
groups:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 100 }
jobs:
  - { name: A1, group: A, tickets: 500 }
  - { name: A2, group: A, tickets: 500 }
  - { name: B1, group: B, tickets: 10 }
events:
  - { at: 600, job: A2, do: sleep }
notes:
  - at: 0
    text: Users A and B have 100 tickets each. A gives its jobs 500 each, and B gives its one job 10. In the global currency they are worth 50, 50 and 100.
    mark: [tickets, worth]
  - at: 600
    text: The second of A's jobs falls asleep. The first now holds all of A's currency, so its 500 tickets are worth 100. B loses nothing.
    mark: [A1.tickets, A1.worth]
