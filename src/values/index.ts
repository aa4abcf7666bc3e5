export { QAuthenticator } from './qauthenticator.js';
export { QHostAddress, type AddressLike, type NetworkLayerProtocol } from './qhostaddress.js';
export { QNetworkProxy, type ProxyType } from './qnetworkproxy.js';
export { QNetworkProxyQuery } from './qnetworkproxyquery.js';
