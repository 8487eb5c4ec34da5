// The daemon of the Shibboleth SP, with the installed attribute and security policies.
import { makeFolder, programPath, startProcess } from './process.ts';
import { attributeMap } from './saml-provider.ts';

export async function startShibd(spUrl: string, provider: { entityId: string; metadata: string }) {
  const { path, write } = makeFolder();
  const socket = `${path}/shibd.sock`;
  const logger = '/etc/shibboleth/console.logger';
  const configFile = write(
    'shibboleth2.xml',
    `<SPConfig xmlns="urn:mace:shibboleth:3.0:native:sp:config">
  <OutOfProcess logger="${logger}"/>
  <InProcess logger="${logger}"/>
  <UnixListener address="${socket}"/>
  <ApplicationDefaults entityID="${spUrl}" REMOTE_USER="eppn">
    <Sessions relayState="ss:mem" handlerSSL="false" cookieProps="; path=/; HttpOnly; SameSite=Lax" redirectLimit="exact">
      <SSO entityID="${provider.entityId}">SAML2</SSO>
      <Logout>Local</Logout>
    </Sessions>
    <MetadataProvider type="XML" path="${write('idp.xml', provider.metadata)}"/>
    <AttributeExtractor type="XML" path="${write('attribute-map.xml', attributeMap)}"/>
    <AttributeFilter type="XML" path="/etc/shibboleth/attribute-policy.xml"/>
  </ApplicationDefaults>
  <SecurityPolicyProvider type="XML" path="/etc/shibboleth/security-policy.xml"/>
  <ProtocolProvider type="XML" path="/etc/shibboleth/protocols.xml"/>
</SPConfig>`,
  );
  const args = ['-F', '-f', '-c', configFile, '-p', `${path}/shibd.pid`];
  return { configFile, ...(await startProcess(programPath('shibboleth'), args, socket, { SHIBSP_LOGGING: logger })) };
}
