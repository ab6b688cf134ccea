version: v2
clean: true
plugins:
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: libs/api/src/generated
    strategy: all
    opt:
      - annotateFilesWithVersion=false
      - enumsAsLiterals=true
      - esModuleInterop=true
      # A 64-bit number that JavaScript cannot hold must reach the mapping, which says where it was.
      - forceLong=bigint
      - importSuffix=.js
      - oneof=unions-value
      - outputIndex=true
      - outputJsonMethods=false
      - outputPartialMethods=false
      - outputServices=generic-definitions
      - removeEnumPrefix=true
      - unrecognizedEnum=false
      - useDate=false
      # The keys of a map are users' field names, and one of them can be `__proto__`.
      - useMapType=true
