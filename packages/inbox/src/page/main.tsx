import { createRoot } from 'react-dom/client';
import { App } from './app';
import { watchForChanges } from './live';

createRoot(document.getElementById('root')!).render(<App />);
void watchForChanges();
