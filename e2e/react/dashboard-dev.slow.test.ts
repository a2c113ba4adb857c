import { dashboardSuite } from './dashboard-suite';

dashboardSuite('dev');
