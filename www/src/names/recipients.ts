import type { Reception } from "#receiver";

/** A group call's members, or the one capcode, or nothing where the address was lost. */
export function recipientsOf({ reception: { page } }: { reception: Reception }): number[] {
  if (page.members.length > 0) return page.members;
  return page.capcode == null ? [] : [page.capcode];
}
