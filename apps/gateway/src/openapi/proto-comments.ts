import type { DescEnum, DescField, DescFile, DescMessage, DescMethod, DescService } from '@bufbuild/protobuf';

type Described = DescMessage | DescEnum | DescField | DescService | DescMethod;

/** Where a declaration is in its file's descriptor, by the field numbers of `descriptor.proto`. */
function placeOf(it: Described): { file: DescFile; path: number[] } {
  const within = (parent: Described, ...steps: number[]) => {
    const { file, path } = placeOf(parent);
    return { file, path: [...path, ...steps] };
  };
  switch (it.kind) {
    case 'message':
      if (it.parent) return within(it.parent, 3, it.parent.proto.nestedType.indexOf(it.proto));
      return { file: it.file, path: [4, it.file.proto.messageType.indexOf(it.proto)] };
    case 'enum':
      if (it.parent) return within(it.parent, 4, it.parent.proto.enumType.indexOf(it.proto));
      return { file: it.file, path: [5, it.file.proto.enumType.indexOf(it.proto)] };
    case 'field':
      return within(it.parent, 2, it.parent.proto.field.indexOf(it.proto));
    case 'service':
      return { file: it.file, path: [6, it.file.proto.service.indexOf(it.proto)] };
    case 'rpc':
      return within(it.parent, 2, it.parent.proto.method.indexOf(it.proto));
  }
}

/** The comment above a declaration. */
export function commentOn(it: Described): string | undefined {
  const { file, path } = placeOf(it);
  const location = file.proto.sourceCodeInfo?.location.find(
    (candidate) => candidate.path.length === path.length && candidate.path.every((step, at) => step === path[at]),
  );
  const comment = location?.leadingComments.replace(/^ /gm, '').trim();
  return comment === '' ? undefined : comment;
}
