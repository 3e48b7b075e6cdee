/* Makes a live module's past seekable. All that goes over its link is played into a seekable
 * session too, which keeps the latest 200,000 bytes or so. */
#ifndef APP_LIVE_FOLLOWER_H
#define APP_LIVE_FOLLOWER_H

#include "app/session.h"

struct follower;

/* The module stays the caller's, and must outlive the follower. Closing accepts NULL. */
struct follower *follower_open(vfd *module, struct error *error);
void follower_close(struct follower *follower);

/* Only for session_timeline(), session_seek() and session_step(). */
struct session *follower_session(struct follower *follower);

#endif
