// Runs a class or a function on the values of its dependencies' getters.

import { WharfError } from "../errors.ts";
import { through } from "./failure.ts";
import type { Getter, Node } from "./node.ts";

type Callable = ((...args: unknown[]) => unknown) & (new (...args: unknown[]) => unknown);

/**
 * Each common shape has a closure of its own, with no array of arguments. That lets the compiler
 * inline a whole graph, which it cannot do with one closure that calls itself.
 */
export function toCreator(node: Node): Getter {
  const { getters, binding } = node;
  const make = binding.source as Callable;
  const a = getters[0]!, b = getters[1]!, c = getters[2]!, d = getters[3]!;
  switch (binding.kind === "class" ? getters.length : ~getters.length) {
    case 0:
      return () => {
        try {
          return new make();
        } catch (error) {
          throw through(node, error);
        }
      };
    case 1:
      return (s, job) => {
        try {
          return new make(a(s, job));
        } catch (error) {
          throw through(node, error);
        }
      };
    case 2:
      return (s, job) => {
        try {
          return new make(a(s, job), b(s, job));
        } catch (error) {
          throw through(node, error);
        }
      };
    case 3:
      return (s, job) => {
        try {
          return new make(a(s, job), b(s, job), c(s, job));
        } catch (error) {
          throw through(node, error);
        }
      };
    case 4:
      return (s, job) => {
        try {
          return new make(a(s, job), b(s, job), c(s, job), d(s, job));
        } catch (error) {
          throw through(node, error);
        }
      };
    case ~0:
      return () => {
        try {
          return checked(node, make());
        } catch (error) {
          throw through(node, error);
        }
      };
    case ~1:
      return (s, job) => {
        try {
          return checked(node, make(a(s, job)));
        } catch (error) {
          throw through(node, error);
        }
      };
    case ~2:
      return (s, job) => {
        try {
          return checked(node, make(a(s, job), b(s, job)));
        } catch (error) {
          throw through(node, error);
        }
      };
  }
  return (s, job) => {
    try {
      return call(node, getters.map((get) => get(s, job)));
    } catch (error) {
      throw through(node, error);
    }
  };
}

/** Runs a node's class or function. */
export function call(node: Node, args: unknown[]): unknown {
  const make = node.binding.source as Callable;
  return node.binding.kind === "class" ? new make(...args) : checked(node, make(...args));
}

function checked(node: Node, value: unknown): unknown {
  if (value instanceof Promise && node.binding.async === undefined) {
    // The error below reports the mistake; a rejection must not also end the process.
    value.catch(() => {});
    throw new WharfError("it returned a promise; use async: true");
  }
  return value;
}
