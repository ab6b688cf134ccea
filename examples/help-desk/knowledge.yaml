# yaml-language-server: $schema=../../docs/definitions.schema.json
schema: Knowledge Article
help: Answers to questions that come up again and again.
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
permissions: { Requester: visible, Agent: visible, Manager: visible }
fields:
  # Requesters get in through Assignee Group, which names them only while an article is published.
  Request ID:
    maxLength: 8
    default: KB
    permissions: { Assignee Group: view, Agent: view, Manager: view }
  Title:
    id: 8
    fullText: true
    createMode: protected
    permissions: &written { Requester: view, Agent: change, Manager: change }
  Answer: { type: character, fullText: true, option: required, permissions: *written }
  Category:
    help: The article is suggested on tickets of this category.
    type: character
    maxLength: 60
    menu: Help Desk Categories
    menuStyle: overwrite
    permissions: *written
  Status:
    help: Requesters see only published articles.
    choices: [Draft, Published, Retired]
    permissions: *written
  Attachment: { type: attachment, maxBytes: 26214400, permissions: *written }
  Submitter: { permissions: &internal { Agent: view, Manager: view } }
  Modified Date: { permissions: { Requester: view, Agent: view, Manager: view } }
  Assignee Group: { id: 112, type: character, maxLength: 255, permissions: *internal }
indexes: [{ fields: [Category] }]
listFields:
  - { field: Title, width: 60 }
  - { field: Category, width: 20 }
  - { field: Status, width: 10 }
sort: { Title: ascending }
views:
  - id: 1
    name: Default
    layout:
      - rows:
          - Title
          - [Category, Status, { field: Modified Date, label: Updated }]
          - { field: Answer, rows: 12 }
          - Attachment
          - { field: Assignee Group, hidden: true }
---
filter: 'Help Desk: requesters see published articles'
schemas: Knowledge Article
operations: [create, set, merge]
if: |-
  'Status' = "Published"
then:
  - setFields: { Assignee Group: Requester }
else:
  - setFields: { Assignee Group: null }
