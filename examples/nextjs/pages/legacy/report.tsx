export function getServerSideProps(): never {
  throw new Error('The report query timed out');
}

export default function Report() {
  return <h1>A report</h1>;
}
