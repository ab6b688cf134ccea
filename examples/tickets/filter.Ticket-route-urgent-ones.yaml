# yaml-language-server: $schema=../../docs/definitions.schema.json
filter: 'Ticket: route urgent ones'
schemas: [Ticket]
operations: [create]
if: |-
  'Priority' = "High"
then:
  - setFields:
      Assigned To: on-call
      Status: Assigned
  - message: This ticket has gone to $Assigned To$.
