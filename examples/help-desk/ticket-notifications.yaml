# yaml-language-server: $schema=../../docs/definitions.schema.json
filter: 'Help Desk: name the requester'
schemas: Help Desk Ticket
operations: [create, set]
order: 790
if: |-
  'Submitter' = "Mailbox" AND 'Requester Email' != $NULL$
then:
  - setFields: { Requester Name: $Requester Email$ }
else:
  - setFields: { Requester Name: $Submitter$ }
---
filter: 'Help Desk: tell the team'
schemas: Help Desk Ticket
operations: [create, set]
order: 800
if: |-
  'Team' != 'DB.Team' AND 'Status' < "Resolved"
then:
  - notify: $Team$
    subject: 'New ticket $Request ID$: $Summary$'
    text: '$Requester Name$ needs help: $Summary$'
    fields: [Priority, Category, Due]
---
filter: 'Help Desk: tell the new agent'
schemas: Help Desk Ticket
operations: [create, set]
order: 810
if: |-
  'Assigned To' != 'DB.Assigned To' AND 'Assigned To' != $NULL$ AND 'Assigned To' != $USER$
then:
  - notify: $Assigned To$
    subject: '$Request ID$ is yours: $Summary$'
    text: '$USER$ has assigned you a ticket: $Summary$'
    fields: [Priority, Due]
---
filter: 'Help Desk: find the agent'
schemas: Help Desk Ticket
operations: [set]
order: 820
if: |-
  'Requester Wrote' = "Yes" AND $USER$ != 'Assigned To'
then:
  - setFields:
      Reply To: LOOKUP("User", 'Login Name', 'Login Name' = $Assigned To$)
  - callGuide: 'Help Desk: pass the reply on'
---
guide: 'Help Desk: pass the reply on'
schemas: Help Desk Ticket
steps: ['Help Desk: tell the agent, or else the team']
---
filter: 'Help Desk: tell the agent, or else the team'
schemas: Help Desk Ticket
if: |-
  'Reply To' != $NULL$
then:
  - notify: $Assigned To$
    subject: 'Reply on $Request ID$: $Summary$'
    text: '$USER$ wrote: $Work Log$'
else:
  - notify: $Team$
    subject: 'Reply on $Request ID$: $Summary$'
    text: '$USER$ wrote: $Work Log$'
---
filter: 'Help Desk: find the requester'
help: Reply To is the requester's login, else their address. It stays empty if there is nothing to tell them.
schemas: Help Desk Ticket
operations: [set]
order: 830
if: |-
  $USER$ != 'Submitter' AND $USER$ != "Mailbox" AND 'Submitter' != "Mailbox"
    AND ('TR.Work Log' != $NULL$ OR ('Status' = "Resolved" AND 'DB.Status' != "Resolved"))
then:
  - setFields:
      Reply To: LOOKUP("User", 'Login Name', 'Login Name' = $Submitter$)
else:
  - setFields: { Reply To: null }
---
filter: 'Help Desk: or else their address'
help: Only one address will do, since a list could name users and groups. The brackets keep it from passing for a login.
schemas: Help Desk Ticket
operations: [create, set]
order: 840
if: |-
  'Reply To' = $NULL$ AND 'Requester Email' LIKE "%@%" AND NOT 'Requester Email' LIKE "%[;,<>]%"
    AND (($OPERATION$ = "CREATE" AND $USER$ = "Mailbox")
      OR ($OPERATION$ = "SET" AND $USER$ != "Mailbox" AND $USER$ != 'Submitter'))
then:
  - setFields:
      Reply To: |-
        "<" + $Requester Email$ + ">"
---
filter: 'Help Desk: confirm a ticket by mail'
schemas: Help Desk Ticket
operations: [create]
order: 845
if: |-
  'Reply To' != $NULL$
then:
  - notify: $Reply To$
    subject: 'We have your request $Request ID$'
    text: An agent will answer you by mail.
---
filter: 'Help Desk: tell the requester of a note'
schemas: Help Desk Ticket
operations: [set]
order: 850
if: |-
  'Reply To' != $NULL$ AND 'TR.Work Log' != $NULL$
then:
  - notify: $Reply To$
    subject: 'News on $Request ID$: $Summary$'
    text: '$USER$ wrote: $Work Log$'
---
filter: 'Help Desk: tell the requester of the resolution'
schemas: Help Desk Ticket
operations: [set]
order: 860
if: |-
  'Reply To' != $NULL$ AND 'Status' = "Resolved" AND 'DB.Status' != "Resolved"
then:
  - notify: $Reply To$
    subject: '$Request ID$ is resolved: $Summary$'
    text: |-
      $Resolution$

      If that did not help, add a note to the ticket, and it opens again.
