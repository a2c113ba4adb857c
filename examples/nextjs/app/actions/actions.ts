'use server';

import { notFound, redirect } from 'next/navigation';

export async function pay() {
  throw new Error('The payment provider refused our key');
}

export async function goHome() {
  redirect('/');
}

export async function openArchive() {
  notFound();
}
