# yaml-language-server: $schema=../../docs/definitions.schema.json
calendar: Help Desk Hours
help: Due dates count only these hours. Set your own zone, hours and holidays.
zone: UTC
hours:
  - { days: [monday, tuesday, wednesday, thursday, friday], from: '09:00', to: '17:00' }
holidays:
  - { name: New Year's Day, date: 2026-01-01, yearly: true }
---
escalation: 'Help Desk: report breaches'
help: Tells the managers, once, of each ticket that is overdue and not waiting for its requester.
schemas: Help Desk Ticket
every: 5m
if: |-
  'Status' < "Waiting" AND 'Due' < $TIMESTAMP$ AND 'Breached' = "No"
then:
  - setFields: { Breached: Yes }
  - notify: Manager
    subject: '$Request ID$ is overdue: $Summary$'
    text: 'This ticket was due at $Due$: $Summary$'
    fields: [Priority, Team, Assigned To]
    priority: 5
---
escalation: 'Help Desk: close resolved tickets'
help: After a week without objection.
schemas: Help Desk Ticket
every: 1h
if: |-
  'Status' = "Resolved" AND 'Resolved At' < $TIMESTAMP$ - 7 * 86400
then:
  - setFields: { Status: Closed }
