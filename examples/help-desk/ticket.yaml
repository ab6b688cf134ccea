# yaml-language-server: $schema=../../docs/definitions.schema.json
schema: Help Desk Ticket
help: A request for help, from the first report to its resolution.
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003, Mail Intake: 7006 }
permissions: { Requester: visible, Agent: visible, Manager: visible, Mail Intake: hidden }
fields:
  # Whoever may view this field on a ticket sees the ticket. Agents get in through Assignee Group.
  Request ID:
    maxLength: 8
    default: HD
    permissions: { Submitter: view, Assignee: view, Assignee Group: view, Manager: view, Mail Intake: view }

  # What the requester says
  Summary:
    id: 8
    help: The problem or the wish, in one line.
    fullText: true
    permissions: &shared { Submitter: change, Agent: change, Manager: change, Mail Intake: change }
  Description:
    id: 536870913
    help: What happened, what you expected, and what you have tried. Never write a password here.
    type: character
    fullText: true
    createMode: open
    permissions: *shared
  Category:
    id: 536870914
    help: Decides which team gets the ticket. Leave it empty if none fits.
    type: character
    maxLength: 60
    menu: Help Desk Categories
    menuStyle: overwrite
    pattern: $MENU$
    createMode: open
    permissions: &staff { Submitter: view, Agent: change, Manager: change }
  Subcategory:
    type: character
    maxLength: 60
    menu: Help Desk Subcategories
    menuStyle: overwrite
    createMode: open
    permissions: *staff
  Impact:
    help: Who is affected.
    type: selection
    choices: [One person, A team, Everyone]
    default: One person
    option: required
    createMode: open
    permissions: *staff
  Urgency:
    help: Low can wait, Normal slows work down, and High stops it.
    type: selection
    choices: [Low, Normal, High]
    default: Normal
    option: required
    createMode: open
    permissions: *staff
  Expected Priority:
    help: Follows from the impact and the urgency.
    type: selection
    choices: &priorities [Low, Normal, High, Critical]
    option: displayOnly
    createMode: open
    permissions: &everyone { Requester: view, Agent: view, Manager: view }
  Attachment 1: &attachment { type: attachment, maxBytes: 26214400, createMode: open, permissions: *shared }
  Attachment 2: *attachment
  Attachment 3: *attachment
  Submitter:
    help: The login of the person who needs help, or Mailbox for a ticket by mail. Agents can name someone else.
    permissions: *staff
  Requester Email:
    help: Where answers go if the requester has no login. One plain address.
    type: character
    maxLength: 254
    pattern: $PRINT$
    permissions: { Submitter: view, Agent: change, Manager: change, Mail Intake: change }

  # What the desk does with it
  Status:
    help: Waiting means that the desk needs an answer from the requester.
    choices: [New, In Progress, Waiting, Resolved, Closed]
    createMode: open
    permissions: *staff
  Priority:
    help: Follows from the impact and the urgency.
    type: selection
    choices: *priorities
    permissions: &computed { Submitter: view, Agent: view, Manager: view }
  Due:
    help: When the ticket should be resolved, counted in working hours from its creation.
    type: time
    permissions: { Submitter: view, Agent: view, Manager: change }
  Team:
    help: The group that works on the ticket. A change of category chooses it anew.
    type: character
    maxLength: 254
    menu: Help Desk Teams
    menuStyle: overwrite
    permissions: *staff
  Assigned To:
    help: The login of the agent who has the ticket.
    permissions: *staff
  Work Log:
    help: The conversation with the requester, who sees all of it.
    type: diary
    fullText: true
    permissions: *shared
  Resolution:
    help: What solved it. The requester is sent this text.
    type: character
    fullText: true
    permissions: *staff
  Internal Notes:
    help: For agents and managers. A requester who is neither does not see these.
    type: diary
    fullText: true
    permissions: &internal { Agent: change, Manager: change }
  Confidential:
    help: Only the ticket's team, its agent, managers and the requester see it. One for all agents goes to the managers.
    type: selection
    choices: [No, Yes]
    permissions: *internal
  Breached:
    help: Whether the ticket was still being worked on when it fell due.
    type: selection
    choices: [No, Yes]
    permissions: &internalView { Agent: view, Manager: view }
  Resolved At: { type: time, permissions: *computed }
  Assignee Group: { id: 112, type: character, maxLength: 255, permissions: *internalView }
  Create Date: { permissions: *computed }
  Modified Date: { permissions: *computed }
  Last Modified By: { permissions: *computed }
  Status History: { permissions: *computed }

  # Filters keep values in these while they run.
  Reply To: { type: character, option: displayOnly }
  Requester Wrote: { type: selection, choices: [No, Yes], option: displayOnly }
  Requester Name: { type: character, option: displayOnly }
  Staff Login: { type: character, option: displayOnly }
  Target Hours: { type: integer, option: displayOnly }

  # Parts of the form
  Take: &button { type: control, option: displayOnly, permissions: *internal }
  Resolve: *button
  Attachments: { type: attachmentPool, option: displayOnly, permissions: *everyone }
  Suggested Articles:
    type: table
    option: displayOnly
    permissions: *everyone
    table:
      schema: Knowledge Article
      where: |-
        'Status' = "Published" AND 'Category' = $Category$
      maxRows: 5
  Article Title:
    type: column
    option: displayOnly
    permissions: *everyone
    column: { table: Suggested Articles, field: Title }

indexes:
  - { fields: [Status, Due] }
  - { fields: [Submitter] }
  - { fields: [Assigned To] }
  - { fields: [Resolved At] }
  - { fields: [Create Date] }
listFields:
  - { field: Summary, width: 50 }
  - { field: Status, width: 12 }
  - { field: Priority, width: 9 }
  - { field: Assigned To, width: 18 }
  - { field: Due, width: 22 }
sort: { Create Date: descending }

# The diaries have no place here, so they are written below the timeline.
views:
  - id: 1
    name: Default
    layout:
      - rows:
          - - { field: Take, text: Take, span: 3, hidden: true }
            - { field: Resolve, text: Resolve, span: 3, hidden: true }
          - Summary
          - [Status, Priority, Due]
          - { field: Description, rows: 5 }
          - [Category, Subcategory]
          - [Impact, Urgency, { field: Expected Priority, label: Expected priority, access: readOnly, hidden: true }]
          - field: Suggested Articles
            label: Articles that may help
            hidden: true
            columns: [{ field: Article Title, label: Title }]
          - { field: Attachments, attachments: [Attachment 1, Attachment 2, Attachment 3] }
          - { field: Resolution, rows: 2 }
      - section: People
        rows:
          - [{ field: Submitter, label: Requester }, Requester Email]
          - [Team, Assigned To]
      - section: Record
        rows:
          - [{ field: Request ID, label: Ticket }, Create Date, Resolved At]
          - [
              { field: Confidential, hidden: true },
              { field: Breached, hidden: true },
              { field: Assignee Group, hidden: true },
            ]
