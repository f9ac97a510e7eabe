// Runs a class or a function on the values of its dependencies' getters.

import { WharfError } from "../errors.ts";
import { through } from "./failure.ts";
import type { Getter, Node } from "./node.ts";

type Callable = ((...args: unknown[]) => unknown) & (new (...args: unknown[]) => unknown);

/** For any node. */
export function toCreator(node: Node): Getter {
  return (store, job) => {
    try {
      return call(node, node.getters.map((get) => get(store, job)));
    } catch (error) {
      throw through(node, error);
    }
  };
}

/**
 * For a node that is constructed again and again. Each shape has a closure of its own, with no array
 * of arguments, which lets the compiler inline a whole graph: it never inlines a function in itself.
 */
export function toFastCreator(node: Node): Getter {
  const make = node.binding.source as Callable;
  const [a, b, c, d] = node.getters as [Getter, Getter, Getter, Getter];
  const arity = node.getters.length;
  switch (node.binding.kind === "class" ? arity : ~arity) {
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
  return toCreator(node);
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
