export const config = { matcher: '/account' };

export default function checkSession(): never {
  throw new Error('The session store is down');
}
