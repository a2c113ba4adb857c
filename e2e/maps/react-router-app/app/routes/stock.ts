export function loader() {
  throw new Error('The warehouse did not answer');
}
