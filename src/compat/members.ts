import { siteOf } from '../expression/view';

/** Adds methods and accessors to an object, without making them enumerable. */
export function addMembers<Target extends object>(target: Target, members: object & ThisType<Target>): void {
  for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    Object.defineProperty(target, name, { ...descriptor, enumerable: false });
  }
}

/** The static `property` of yang-js's classes, with which a subclass defines an accessor. */
export function property(this: { prototype: object }, name: string, descriptor: PropertyDescriptor): object {
  return Object.defineProperty(this.prototype, name, descriptor);
}

/** A view of an object in which one member has another value. */
export function showing<Target extends object>(target: Target, shown: string, value: unknown): Target {
  const get = (original: Target, name: string | symbol): unknown => {
    if (name === shown) return value;
    const member = Reflect.get(original, name);
    // Methods rely on the identity of their object. Expressions are functions too, but they are not methods.
    const isMethod = typeof member === 'function' && name !== 'constructor' && !siteOf(member);
    return isMethod ? member.bind(original) : member;
  };
  return new Proxy(target, { get, set: (original, name, given) => Reflect.set(original, name, given) });
}
