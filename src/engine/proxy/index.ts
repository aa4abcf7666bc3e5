export { QNetworkProxyFactory } from './qnetworkproxyfactory.js';
