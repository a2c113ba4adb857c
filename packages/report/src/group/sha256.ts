import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';

/** Synchronous, unlike Web Crypto's, and on every runtime, unlike `node:crypto`'s. */
export const sha256Hex = (text: string): string => bytesToHex(sha256(text));
