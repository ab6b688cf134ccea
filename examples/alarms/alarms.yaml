# yaml-language-server: $schema=../../docs/definitions.schema.json
# Alarms from the network. The daemon's user submits them, and so may change them as their submitter.
schema: Alarm
permissions: { Public: visible }
fields:
  Request ID:
    default: ALM
    permissions: { Submitter: view, Assignee: view }
  Status:
    choices: [New, Assigned, Resolved, Closed]
    permissions: { Submitter: change, Assignee: change }
  Severity:
    type: selection
    choices: [Info, Warning, Critical]
    default: Warning
    permissions: { Submitter: change, Assignee: change }
    createMode: open
  Device: { type: character, maxLength: 100, createMode: open, permissions: { Submitter: change, Assignee: change } }
  Details: { type: character, createMode: open, permissions: { Submitter: change, Assignee: change } }
  Count: { type: integer, createMode: open, permissions: { Submitter: change, Assignee: change } }
  Last Seen: { type: time, createMode: open, permissions: { Submitter: change, Assignee: change } }
  Log: { type: diary, createMode: open, permissions: { Submitter: change, Assignee: change } }
---
# 1.3.6.1.2.1.2.2.1.1 is ifIndex, and 1.3.6.1.2.1.2.2.1.2 is ifDescr.
translation: Link down
event: trap
when: { name: linkDown }
schema: Alarm
key: link $source$ $binding.1.3.6.1.2.1.2.2.1.1$
set:
  Short Description: Link $binding.1.3.6.1.2.1.2.2.1.2|binding.1.3.6.1.2.1.2.2.1.1$ of $source$ is down
  Severity: Critical
  Device: $source$
  Details: $details$
  Last Seen: $time$
countIn: Count
onRepeat: { Last Seen: $time$ }
---
translation: Link up
event: trap
when: { name: linkUp }
action: clear
schema: Alarm
key: link $source$ $binding.1.3.6.1.2.1.2.2.1.1$
set: { Status: Resolved, Log: The link is up again. }
---
# This alert always fires, to show that alerting works.
translation: Watchdog
order: 100
event: alert
when: { name: Watchdog }
action: ignore
---
translation: Alert firing
event: alert
when: { status: firing }
schema: Alarm
set:
  Short Description: $annotation.summary|name$
  Severity: $label.severity$
  Device: $label.instance$
  Details: $details$
  Last Seen: $time$
countIn: Count
onRepeat: { Last Seen: $time$ }
---
translation: Alert resolved
event: alert
when: { status: resolved }
action: clear
schema: Alarm
set: { Status: Resolved, Log: The alert has ended. }
