# yaml-language-server: $schema=../../docs/definitions.schema.json
# Filters on merge also complete tickets that are imported. None of those notifies anybody.
filter: 'Help Desk: look for the caller among the staff'
help: By group id, since a name such as Sales Manager or Sub Administrator would pass for one of ours in the keyword GROUPS.
schemas: Help Desk Ticket
operations: [create, merge]
order: 90
# The server's own workflow is in that one group, and is no user.
if: $GROUPS$ = "Administrator"
then:
  - setFields: { Staff Login: $USER$ }
else:
  - setFields:
      Staff Login: |-
        LOOKUP("User", 'Login Name', 'Login Name' = $USER$ AND (";" + 'Group List' LIKE "%;1;%"
          OR ";" + 'Group List' LIKE "%;7002;%" OR ";" + 'Group List' LIKE "%;7003;%"))
---
filter: 'Help Desk: requesters submit for themselves'
schemas: Help Desk Ticket
operations: [create]
order: 100
if: |-
  'Staff Login' = $NULL$
then:
  - setFields: { Submitter: $USER$, Status: New }
---
filter: 'Help Desk: requesters import nothing'
help: An import can bring notes under any name, and the team would not hear of the ticket.
schemas: Help Desk Ticket
operations: [merge]
order: 100
if: |-
  'Staff Login' = $NULL$
then:
  - { message: Only agents and managers can import tickets., type: error, number: 17004 }
---
filter: 'Help Desk: set the priority'
help: Impact and urgency each count 0 to 2. A sum of 0 is Low, 1 or 2 Normal, 3 High and 4 Critical.
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 200
if: |-
  'Impact' != 'DB.Impact' OR 'Urgency' != 'DB.Urgency'
then:
  - setFields:
      Priority: MAX($Impact$ + $Urgency$ - 1, MIN($Impact$ + $Urgency$, 1))
---
filter: 'Help Desk: set the due date'
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 210
if: |-
  'Priority' != 'DB.Priority' AND 'TR.Due' = $NULL$
then:
  - setFields:
      Target Hours: LOOKUP("Help Desk Target", 'Working Hours', 'Priority' = $Priority$)
  - callGuide: 'Help Desk: count the hours'
---
guide: 'Help Desk: count the hours'
schemas: Help Desk Ticket
steps: ['Help Desk: no target, no due date', 'Help Desk: count from the creation']
---
filter: 'Help Desk: no target, no due date'
schemas: Help Desk Ticket
if: |-
  'Target Hours' = $NULL$
then:
  - setFields: { Due: null }
  - exitGuide: this
---
filter: 'Help Desk: count from the creation'
schemas: Help Desk Ticket
if: |-
  'Create Date' = $NULL$
then:
  - setFields:
      Due: BUSINESS_ADD($TIMESTAMP$, $Target Hours$, "Help Desk Hours", "hours")
else:
  - setFields:
      Due: BUSINESS_ADD($Create Date$, $Target Hours$, "Help Desk Hours", "hours")
---
filter: 'Help Desk: a later due date lifts a breach'
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 220
if: |-
  'Breached' = $NULL$ OR ('Due' != 'DB.Due' AND 'Due' > $TIMESTAMP$)
then:
  - setFields: { Breached: No }
---
filter: 'Help Desk: an import can be overdue already'
schemas: Help Desk Ticket
operations: [merge]
order: 230
if: |-
  ('Status' < "Waiting" AND 'Due' < $TIMESTAMP$) OR 'Due' < 'Resolved At'
then:
  - setFields: { Breached: Yes }
---
filter: 'Help Desk: route by subcategory'
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 300
if: |-
  ('Category' != 'DB.Category' OR 'Subcategory' != 'DB.Subcategory') AND 'TR.Team' = $NULL$
then:
  - setFields:
      Team: LOOKUP("Help Desk Route", 'Team', 'Category' = $Category$ AND 'Subcategory' = $Subcategory$)
---
filter: 'Help Desk: route by category'
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 310
if: |-
  'Team' = $NULL$
then:
  - setFields:
      Team: LOOKUP("Help Desk Route", 'Team', 'Category' = $Category$ AND 'Subcategory' = $NULL$)
---
filter: 'Help Desk: the rest goes to all agents'
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 320
if: |-
  'Team' = $NULL$
then:
  - setFields: { Team: Agent }
---
filter: 'Help Desk: some categories are confidential'
help: Only a person can make a confidential ticket an ordinary one again.
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 330
if: |-
  'Category' != 'DB.Category' AND 'Confidential' != "Yes"
then:
  - setFields:
      Confidential: LOOKUP("Help Desk Route", 'Confidential', 'Category' = $Category$ AND 'Confidential' = "Yes")
---
filter: 'Help Desk: a confidential ticket is not for all agents'
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 335
if: |-
  'Confidential' = "Yes" AND 'Team' = "Agent"
then:
  - setFields: { Team: Manager }
---
filter: 'Help Desk: decide who sees it'
schemas: Help Desk Ticket
operations: [create, set, merge]
order: 340
if: |-
  'Confidential' = "Yes"
then:
  - setFields: { Assignee Group: $Team$ }
else:
  - setFields:
      Confidential: No
      Assignee Group: $Team$ + ";Agent"
---
filter: 'Help Desk: an assigned ticket is in progress'
schemas: Help Desk Ticket
operations: [create, set]
order: 400
if: |-
  'Status' = "New" AND 'Assigned To' != $NULL$
then:
  - setFields: { Status: In Progress }
---
filter: 'Help Desk: recognise a reply'
help: Mail is added by the user Mailbox. Its note begins with "Automatic mail" if no person wrote it.
schemas: Help Desk Ticket
operations: [set]
order: 405
if: |-
  ('TR.Work Log' != $NULL$ AND $USER$ = 'Submitter' AND $USER$ != "Mailbox")
    OR ($USER$ = "Mailbox" AND 'TR.Work Log' LIKE "Mail from %")
then:
  - setFields: { Requester Wrote: Yes }
else:
  - setFields: { Requester Wrote: No }
---
filter: 'Help Desk: a reply takes it up again'
schemas: Help Desk Ticket
operations: [set]
order: 410
if: |-
  'Requester Wrote' = "Yes" AND 'Status' = 'DB.Status' AND ('Status' = "Waiting" OR 'Status' = "Resolved")
then:
  - setFields: { Status: In Progress }
---
filter: 'Help Desk: resolving needs a resolution'
schemas: Help Desk Ticket
operations: [create, set]
order: 420
if: |-
  'Status' = "Resolved" AND ('Resolution' = $NULL$ OR 'Resolution' = "")
then:
  - { message: Say under Resolution what solved the ticket., type: error, number: 17001 }
---
filter: 'Help Desk: note when it is resolved'
schemas: Help Desk Ticket
operations: [create, set]
order: 430
if: |-
  'Status' >= "Resolved" AND 'Resolved At' = $NULL$
then:
  - setFields: { Resolved At: $TIMESTAMP$ }
---
filter: 'Help Desk: a reopened ticket is unresolved'
schemas: Help Desk Ticket
operations: [set]
order: 440
if: |-
  'Status' < "Resolved" AND 'DB.Status' >= "Resolved"
then:
  - setFields: { Resolved At: null, Resolution: null }
