type Probe<T> = <Unknown>() => Unknown extends T ? "yes" : "no";

export type IsExact<A, B> = Probe<A> extends Probe<B> ? true : false;

export function assertType<T extends boolean>(_expectTrue: T): void {}
