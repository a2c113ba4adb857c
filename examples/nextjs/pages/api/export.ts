export default function exportOrders(): never {
  throw new Error('The export folder is full');
}
