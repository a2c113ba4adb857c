import { Basket } from '../Basket';

export default function PageError() {
  return (
    <>
      <h1>A widget left to error.tsx</h1>
      <Basket />
    </>
  );
}
