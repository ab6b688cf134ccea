# yaml-language-server: $schema=../../docs/definitions.schema.json
activeLink: 'Help Desk: ask only what a new ticket needs'
schemas: Help Desk Ticket
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
groups: [Requester, Agent, Manager]
executeOn: [windowOpen]
order: 100
if: $OPERATION$ = "CREATE"
then:
  - { changeField: Status, hidden: true }
  - { changeField: Priority, hidden: true }
  - { changeField: Due, hidden: true }
  - { changeField: Work Log, hidden: true }
  - { changeField: Resolution, hidden: true }
  - { changeField: Submitter, hidden: true }
  - { changeField: Requester Email, hidden: true }
  - { changeField: Team, hidden: true }
  - { changeField: Assigned To, hidden: true }
  - { changeField: Request ID, hidden: true }
  - { changeField: Create Date, hidden: true }
  - { changeField: Resolved At, hidden: true }
  - { changeField: Expected Priority, hidden: false }
  - setFields:
      Expected Priority: MAX($Impact$ + $Urgency$ - 1, MIN($Impact$ + $Urgency$, 1))
---
activeLink: 'Help Desk: show all of a ticket'
schemas: Help Desk Ticket
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
groups: [Requester, Agent, Manager]
executeOn: [display]
order: 100
then:
  - { changeField: Status, hidden: false }
  - { changeField: Priority, hidden: false }
  - { changeField: Due, hidden: false }
  - { changeField: Work Log, hidden: false }
  - { changeField: Resolution, hidden: false }
  - { changeField: Submitter, hidden: false }
  - { changeField: Requester Email, hidden: false }
  - { changeField: Team, hidden: false }
  - { changeField: Assigned To, hidden: false }
  - { changeField: Request ID, hidden: false }
  - { changeField: Create Date, hidden: false }
  - { changeField: Resolved At, hidden: false }
  - { changeField: Expected Priority, hidden: true }
---
activeLink: 'Help Desk: agents submit for others'
schemas: Help Desk Ticket
groupIds: { Agent: 7002, Manager: 7003 }
groups: [Agent, Manager]
executeOn: [windowOpen]
order: 200
then:
  - { changeField: Submitter, hidden: false }
  - { changeField: Requester Email, hidden: false }
  - { changeField: Assigned To, hidden: false }
  - { changeField: Internal Notes, hidden: false }
  - { changeField: Confidential, hidden: false }
---
activeLink: 'Help Desk: show what is internal'
schemas: Help Desk Ticket
groupIds: { Agent: 7002, Manager: 7003 }
groups: [Agent, Manager]
executeOn: [display]
order: 200
then:
  - { changeField: Internal Notes, hidden: false }
  - { changeField: Confidential, hidden: false }
  - { changeField: Breached, hidden: false }
---
activeLink: 'Help Desk: offer to take it'
schemas: Help Desk Ticket
groupIds: { Agent: 7002, Manager: 7003 }
groups: [Agent, Manager]
executeOn: [display, afterModify]
if: |-
  'Status' < "Resolved" AND 'Assigned To' != $USER$
then:
  - { changeField: Take, hidden: false }
else:
  - { changeField: Take, hidden: true }
---
activeLink: 'Help Desk: offer to resolve it'
schemas: Help Desk Ticket
groupIds: { Agent: 7002, Manager: 7003 }
groups: [Agent, Manager]
executeOn: [display, afterModify]
if: |-
  'Status' < "Resolved"
then:
  - { changeField: Resolve, hidden: false }
else:
  - { changeField: Resolve, hidden: true }
---
activeLink: 'Help Desk: take'
schemas: Help Desk Ticket
groupIds: { Agent: 7002, Manager: 7003 }
groups: [Agent, Manager]
executeOn: [button]
buttonField: Take
then:
  - setFields: { Assigned To: $USER$ }
  - commit: true
---
activeLink: 'Help Desk: resolve'
schemas: Help Desk Ticket
groupIds: { Agent: 7002, Manager: 7003 }
groups: [Agent, Manager]
executeOn: [button]
buttonField: Resolve
if: |-
  'Resolution' = $NULL$ OR 'Resolution' = ""
then:
  - { changeField: Resolution, focus: true }
  - message: Say under Resolution what solved the ticket, then press Resolve again.
    number: 17002
else:
  - setFields: { Status: Resolved }
  - commit: true
---
activeLink: 'Help Desk: preview the priority by impact'
schemas: Help Desk Ticket
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
groups: [Requester, Agent, Manager]
executeOn: [menuChoice]
focusField: Impact
if: $OPERATION$ = "CREATE"
then:
  - setFields:
      Expected Priority: MAX($Impact$ + $Urgency$ - 1, MIN($Impact$ + $Urgency$, 1))
---
activeLink: 'Help Desk: preview the priority by urgency'
schemas: Help Desk Ticket
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
groups: [Requester, Agent, Manager]
executeOn: [menuChoice]
focusField: Urgency
if: $OPERATION$ = "CREATE"
then:
  - setFields:
      Expected Priority: MAX($Impact$ + $Urgency$ - 1, MIN($Impact$ + $Urgency$, 1))
---
activeLink: 'Help Desk: a new category has other subcategories'
schemas: Help Desk Ticket
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
groups: [Requester, Agent, Manager]
executeOn: [menuChoice]
focusField: Category
order: 100
then:
  - setFields: { Subcategory: null }
---
activeLink: 'Help Desk: suggest articles'
schemas: Help Desk Ticket
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
groups: [Requester, Agent, Manager]
executeOn: [menuChoice, display]
focusField: Category
if: |-
  'Category' != $NULL$ AND $OPERATION$ != "QUERY"
then:
  # Property 225 refreshes a table.
  - { changeField: Suggested Articles, hidden: false, properties: [[225, 6, 1]] }
else:
  - { changeField: Suggested Articles, hidden: true }
