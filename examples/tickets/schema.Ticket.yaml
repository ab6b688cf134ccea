# yaml-language-server: $schema=../../docs/definitions.schema.json
# A ticket form that only submitters and assignees can see
schema: Ticket
permissions: { Public: visible }
fields:
  Request ID:
    default: TKT
    permissions: { Submitter: view, Assignee: view }
  Assigned To:
    permissions: { Submitter: view, Assignee: change }
  Last Modified By:
    permissions: { Submitter: view, Assignee: view }
  Modified Date:
    permissions: { Submitter: view, Assignee: view }
  Status:
    choices: [New, Assigned, Fixed, Closed]
  Short Description:
    permissions: { Submitter: change, Assignee: change }
  Priority:
    type: selection
    choices: [Low, Normal, High]
    option: required
    createMode: open
    default: Normal
    permissions: { Submitter: change, Assignee: change }
  Work Log:
    type: diary
    createMode: open
    permissions: { Submitter: change, Assignee: change }
