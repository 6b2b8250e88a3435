/**
 * A set of numbers in which each member's rank is found without searching. For every 32 numbers
 * there are two words: a bit for each member, and how many members come before them.
 */
import { newIds } from '../memory/buffers.js';
import { greatestKey } from './sort.js';

/** Empty, with room for the numbers below `end`. */
export function newRankedBits(end: number): Int32Array {
  return new Int32Array(newIds(2 * (end >>> 5) + 2).buffer);
}

export function hasRoomFor(words: Int32Array, number: number): boolean {
  return 2 * (number >>> 5) < words.length;
}

export function addMember(words: Int32Array, member: number): void {
  words[2 * (member >>> 5)] |= 1 << member;
}

/** Adds the members. The words are changed in place if they have room, and copied otherwise. */
export function withMembers(words: Int32Array, members: Uint32Array): Int32Array {
  const greatest = greatestKey(members);
  if (!hasRoomFor(words, greatest)) {
    const grown = newRankedBits(greatest + (greatest >>> 2));
    grown.set(words);
    words = grown;
  }
  for (let i = 0; i < members.length; i++) addMember(words, members[i]);
  return words;
}

/** Works out the ranks, once all members are added. Gives the number of members. */
export function rankMembers(words: Int32Array): number {
  let members = 0;
  for (let at = 0; at < words.length; at += 2) {
    words[at + 1] = members;
    members += countBits(words[at]);
  }
  return members;
}

/** 1 if the number is a member, and 0 otherwise. */
export function bitOf(words: Int32Array, number: number): number {
  return (words[2 * (number >>> 5)] >>> number) & 1;
}

/** How many members are less than the number. */
export function rankOf(words: Int32Array, number: number): number {
  const at = 2 * (number >>> 5);
  return words[at + 1] + countBits(words[at] & ~(-1 << number));
}

function countBits(bits: number): number {
  bits = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
