schema: Part
permissions: { Public: visible }
fields:
  Name: { id: 8, permissions: &all { Public: change } }
  Maker: { type: character, maxLength: 40, permissions: *all }
  Stock: { id: 536870920, type: integer, permissions: *all }
listFields: [{ field: Name, width: 30 }]
---
menu: Places
items:
  - Norway: [Oslo, Bergen]
  - '<b>Mars</b>': '<i>red</i>'
---
menu: Parts of the maker
query:
  schema: Part
  where: "'Maker' = $536870950$"
  labels: Name
  value: Name
---
schema: Sample
permissions: { Public: visible }
fields:
  Title: { id: 8, permissions: &all { Public: change } }
  Last Modified By: { permissions: { Public: view } }
  Count: { type: integer, max: 10, permissions: *all }
  Ratio: { type: real, permissions: *all }
  Weight: { type: decimal, permissions: *all }
  Price: { type: currency, permissions: *all }
  Details: { type: character, help: '<u>Anything</u> else', permissions: *all }
  Secret: { type: character, maxLength: 30, permissions: *all }
  Town: { type: character, maxLength: 60, menu: Places, menuStyle: overwrite, permissions: *all }
  Route: { type: character, maxLength: 60, menu: Places, menuStyle: append, permissions: *all }
  Size: { type: selection, choices: [Small, Large, '<s>Huge</s>'], default: Small, permissions: *all }
  Colour: { type: selection, choices: [Red, Blue], permissions: *all }
  Fragile: { type: selection, choices: [Handle with care], permissions: *all }
  Starts: { type: time, permissions: *all }
  Day: { type: date, permissions: *all }
  Alarm: { type: timeOfDay, permissions: *all }
  Log: { type: diary, permissions: *all }
  Photo: { type: attachment, maxBytes: 1000, permissions: *all }
  Assignee Group: { id: 112, type: character, maxLength: 255, permissions: *all }
  Serial: { type: character, maxLength: 20, option: required, permissions: *all }
  Rating: { type: integer, default: 3, permissions: { Public: view } }
  Cost: { type: integer }
  Tabs: { type: pageHolder, option: displayOnly, permissions: *all }
  When: &page { type: page, option: displayOnly, permissions: *all }
  Shipping: *page
  Hint: { type: trim, option: displayOnly, permissions: *all }
views:
  - id: 1
    name: Full
    layout:
      - rows:
          - Title
          - [Count, Ratio, Weight]
          - [Price, { field: Secret, as: masked }, Rating, Cost]
          - [Town, Route]
          - [Size, { field: Colour, as: radio }, { field: Fragile, as: checkbox }]
          - { field: Details, label: '<em>Details</em>' }
          - [Photo, Assignee Group]
          - Log
          - field: Tabs
            pages:
              - { field: When, layout: [{ rows: [[Starts, Day, Alarm]] }] }
              - { field: Shipping, layout: [{ rows: [{ field: Hint, text: '<q>On the box</q>' }, Serial] }] }
  - { id: 2, name: Brief, layout: [{ rows: [Title, Serial] }] }
---
filter: Echo the title
schemas: Sample
operations: [create]
then:
  - { message: 'Took $Title$', type: warning }
---
schema: Sample with part
permissions: { Public: visible }
join: { primary: Sample, secondary: Part, where: "'Name' = $Serial$" }
fields:
  Request ID: { permissions: { Public: view } }
  Title: { id: 8, from: { member: primary, field: Title }, permissions: &all { Public: change } }
  Stock: { from: { member: secondary, field: Stock }, permissions: *all }
---
schema: Ask
displayOnly: true
permissions: { Public: visible }
fields:
  Question: &asked { type: character, maxLength: 60, option: displayOnly, permissions: { Public: change } }
  Answer: *asked
---
filter: Keep the answer
schemas: Ask
operations: [create]
then:
  - { pushFields: Part, set: { Name: $Answer$ } }
---
schema: Order
permissions: { Public: visible }
fields:
  Title: { id: 8, permissions: &all { Public: change } }
  Maker: { id: 536870950, type: character, maxLength: 40, permissions: *all }
  Part: { type: character, maxLength: 40, menu: Parts of the maker, menuStyle: overwrite, permissions: *all }
  Left: { type: integer, permissions: *all }
  Reason: { type: character, maxLength: 60, permissions: *all }
  Trail: { type: character, option: displayOnly, permissions: *all }
  Parts: { type: table, option: displayOnly, permissions: *all, table: { schema: Part, where: "'Maker' = $Maker$" } }
  Part Name: { type: column, option: displayOnly, permissions: *all, column: { table: Parts, field: Name } }
  In Stock: { type: column, option: displayOnly, permissions: *all, column: { table: Parts, field: Stock } }
  Why: &button { type: control, option: displayOnly, permissions: *all }
  Lock: *button
  Reorder: *button
  Track: *button
  Finish: *button
views:
  - id: 1
    name: Default
    toolbar: [Track, Finish]
    layout:
      - rows:
          - Title
          - [Maker, Part, Left]
          - { field: Parts, columns: [Part Name, In Stock] }
          - Reason
          - [Why, Lock, Reorder]
          - { field: Trail, access: readOnly }
