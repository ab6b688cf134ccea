/** Every route is served under both of Remedy's prefixes. */
export const under = (resource: string): string[] => [`api/arsys/v1/${resource}`, `api/arsys/v1.0/${resource}`];
