# yaml-language-server: $schema=../../docs/definitions.schema.json
schema: Help Desk Route
help: The categories that requesters choose from, and the team that gets each.
groupIds: { Requester: 7001, Agent: 7002, Manager: 7003 }
# The menus of a ticket read this schema with the user's own rights.
permissions: { Requester: hidden, Agent: hidden, Manager: visible }
fields:
  Request ID: { permissions: { Public: view } }
  Category:
    id: 8
    maxLength: 60
    createMode: protected
    permissions: &listed { Public: view, Manager: change }
  Subcategory:
    help: Leave it empty for the route of the category as a whole.
    type: character
    maxLength: 60
    permissions: *listed
  Team:
    help: The name of a group. Without one, a subcategory goes where its category does, and a category to all agents.
    type: character
    maxLength: 254
    permissions: &managed { Agent: view, Manager: change }
  Confidential:
    help: If any route of a category says Yes, agents outside the team do not see its tickets.
    type: selection
    choices: [No, Yes]
    default: No
    permissions: *managed
  Status:
    help: A retired route is no longer offered.
    choices: [Active, Retired]
    permissions: *listed
  Group Found: { type: character, option: displayOnly }
listFields:
  - { field: Category, width: 24 }
  - { field: Subcategory, width: 24 }
  - { field: Team, width: 24 }
  - { field: Confidential, width: 12 }
sort: { Category: ascending, Subcategory: ascending }
views:
  - id: 1
    name: Default
    layout:
      - rows:
          - [Category, Subcategory]
          - [Team, Confidential, Status]
---
filter: 'Help Desk: look for the team of a route'
schemas: Help Desk Route
operations: [create, set]
order: 100
then:
  - setFields:
      Group Found: LOOKUP("Group", 'Group Name', 'Group Name' = $Team$)
---
filter: 'Help Desk: a team is a group'
schemas: Help Desk Route
operations: [create, set]
order: 110
if: |-
  'Team' != $NULL$ AND 'Group Found' = $NULL$
then:
  - { message: There is no group $Team$. An administrator can create it., type: error, number: 17003 }
---
schema: Help Desk Target
help: How many working hours the desk has for a ticket of each priority.
groupIds: { Agent: 7002, Manager: 7003 }
permissions: { Agent: hidden, Manager: visible }
fields:
  Request ID: { permissions: { Agent: view, Manager: view } }
  Priority:
    type: selection
    choices: [Low, Normal, High, Critical]
    option: required
    permissions: &managed { Agent: view, Manager: change }
  Working Hours: { type: integer, min: 1, max: 2000, option: required, permissions: *managed }
  Meaning: { id: 8, createMode: protected, permissions: *managed }
indexes: [{ fields: [Priority], unique: true }]
listFields:
  - { field: Priority, width: 10 }
  - { field: Working Hours, width: 14 }
  - { field: Meaning, width: 60 }
sort: { Priority: descending }
views:
  - id: 1
    name: Default
    layout:
      - rows:
          - [Priority, Working Hours]
          - Meaning
---
menu: Help Desk Categories
refresh: open
query:
  schema: Help Desk Route
  where: |-
    'Status' = "Active"
  labels: Category
  value: Category
  sortOnLabel: true
---
menu: Help Desk Subcategories
help: 536870914 is the id of a ticket's Category.
refresh: open
query:
  schema: Help Desk Route
  where: |-
    'Status' = "Active" AND 'Subcategory' != $NULL$ AND 'Category' = $536870914$
  labels: Subcategory
  value: Subcategory
  sortOnLabel: true
---
menu: Help Desk Teams
refresh: open
query:
  schema: Help Desk Route
  where: |-
    'Status' = "Active" AND 'Team' != $NULL$
  labels: Team
  value: Team
  sortOnLabel: true
