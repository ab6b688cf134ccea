import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { BinaryReader } from '@bufbuild/protobuf/wire';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import type { Server } from '@grpc/grpc-js';
import type { PackageDefinition } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { fileDescriptorSet } from '@redress/api';
import { service as health } from 'grpc-health-check';

/** A descriptor set has one field, which repeats for each file. */
function filesOf(set: Uint8Array): Buffer[] {
  const files = [];
  for (const reader = new BinaryReader(set); reader.pos < reader.len;) {
    reader.tag();
    files.push(Buffer.from(reader.bytes()));
  }
  return files;
}

/** proto-loader leaves `Entry` off the names of map entries, and strict clients then reject the whole file. */
function withMapsMended(bytes: Uint8Array): Buffer {
  const file = fromBinary(FileDescriptorProtoSchema, bytes);
  for (const { field: fields, nestedType } of file.messageType) {
    for (const entry of nestedType.filter(({ name, options }) => options?.mapEntry && !name.endsWith('Entry'))) {
      for (const field of fields) if (field.typeName === entry.name) field.typeName += 'Entry';
      entry.name += 'Entry';
    }
  }
  return Buffer.from(toBinary(FileDescriptorProtoSchema, file));
}

/** Serves buf's own descriptors: those that proto-loader makes leave out imports, which `buf curl` needs. */
export function addReflection(server: Server, serviceNames: readonly string[]): void {
  const healthFiles = health.Check?.requestType.fileDescriptorProtos.map(withMapsMended) ?? [];
  const fileDescriptorProtos = [...filesOf(fileDescriptorSet()), ...healthFiles];
  const files: PackageDefinition = {
    all: { format: 'Protocol Buffer 3 EnumDescriptorProto', type: {}, fileDescriptorProtos },
  };
  new ReflectionService(files, { services: [...serviceNames, 'grpc.health.v1.Health'] }).addToServer(server);
}
