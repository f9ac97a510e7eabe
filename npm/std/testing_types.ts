// Written out twice: two uses of one alias are compared by their arguments, which `any` satisfies.
export type IsExact<A, B> = (<T>() => T extends A ? "yes" : "no") extends
  (<T>() => T extends B ? "yes" : "no") ? true
  : false;

export function assertType<T extends boolean>(_expectTrue: T): void {}
