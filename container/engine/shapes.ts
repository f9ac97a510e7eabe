// A closure for each common shape of factory, with no array of arguments. That lets the JavaScript
// compiler inline a whole graph, which it cannot do with one closure that calls itself.

import { type Callable, refusePromise } from "./creator.ts";
import { extendPath } from "./failure.ts";
import type { Getter, Node } from "./node.ts";
import type { Store } from "./store.ts";

type Getters = [Getter, Getter, Getter, Getter];

export function classCreator(node: Node, getters: Getter[]): Getter | undefined {
  const factory = node.binding.source as Callable;
  const [first, second, third, fourth] = getters as Getters;
  switch (getters.length) {
    case 0:
      return () => {
        try {
          return new factory();
        } catch (error) {
          throw extendPath(node, error);
        }
      };
    case 1:
      return (store, job) => {
        try {
          return new factory(first(store, job));
        } catch (error) {
          throw extendPath(node, error);
        }
      };
    case 2:
      return (store, job) => {
        try {
          return new factory(first(store, job), second(store, job));
        } catch (error) {
          throw extendPath(node, error);
        }
      };
    case 3:
      return (store, job) => {
        try {
          return new factory(
            first(store, job),
            second(store, job),
            third(store, job),
          );
        } catch (error) {
          throw extendPath(node, error);
        }
      };
    case 4:
      return (store, job) => {
        try {
          return new factory(
            first(store, job),
            second(store, job),
            third(store, job),
            fourth(store, job),
          );
        } catch (error) {
          throw extendPath(node, error);
        }
      };
  }
}

export function functionCreator(node: Node, getters: Getter[]): Getter | undefined {
  const factory = node.binding.source as Callable;
  const [first, second] = getters as Getters;
  // With two arguments rather than three, each frame of a deep graph is smaller.
  const accept = (store: Store, value: unknown): unknown => refusePromise(node, store, value);
  switch (getters.length) {
    case 0:
      return (store) => {
        try {
          return accept(store, factory());
        } catch (error) {
          throw extendPath(node, error);
        }
      };
    case 1:
      return (store, job) => {
        try {
          return accept(store, factory(first(store, job)));
        } catch (error) {
          throw extendPath(node, error);
        }
      };
    case 2:
      return (store, job) => {
        try {
          return accept(store, factory(first(store, job), second(store, job)));
        } catch (error) {
          throw extendPath(node, error);
        }
      };
  }
}
