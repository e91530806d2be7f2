// tsyringe needs the polyfill first. It stands apart, so that the published types do not import it.
import 'reflect-metadata';

export { container, instancePerContainerCachingFactory, type DependencyContainer } from 'tsyringe';
