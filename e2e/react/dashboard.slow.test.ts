import { dashboardSuite } from './dashboard-suite';

dashboardSuite('preview');
