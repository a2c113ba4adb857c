export { Basket as default } from '../../app/Basket';
