export { QAuthenticator } from '../../core/qauthenticator.js';
export { QNetworkProxy, type ProxyType } from '../../core/qnetworkproxy.js';
export { QNetworkProxyQuery } from '../../core/qnetworkproxyquery.js';
export { QNetworkProxyFactory } from './qnetworkproxyfactory.js';
