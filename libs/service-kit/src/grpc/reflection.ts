import { BinaryReader } from '@bufbuild/protobuf/wire';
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

/** Serves buf's own descriptors: those that proto-loader makes leave out imports, which `buf curl` needs. */
export function addReflection(server: Server, serviceNames: readonly string[]): void {
  const healthFiles = health.Check?.requestType.fileDescriptorProtos ?? [];
  const fileDescriptorProtos = [...filesOf(fileDescriptorSet()), ...healthFiles];
  const files: PackageDefinition = {
    all: { format: 'Protocol Buffer 3 EnumDescriptorProto', type: {}, fileDescriptorProtos },
  };
  new ReflectionService(files, { services: [...serviceNames, 'grpc.health.v1.Health'] }).addToServer(server);
}
