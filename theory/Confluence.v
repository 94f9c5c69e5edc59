(** * Theorem 3: β and δ are confluent

    By Takahashi's method: whichever redexes of t are reduced at once, one more such step reduces
    the rest of them. *)

From Coq Require Import Relations.
From DLAL Require Import Statement Stratified Reduction.

Inductive par : sterm -> sterm -> Prop :=
| P_var x : par (SVar x) (SVar x)
| P_bool b : par (SBool b) (SBool b)
| P_lam k a t t' : par t t' -> par (SLam k a t) (SLam k a t')
| P_app a t t' u u' : par t t' -> par u u' -> par (SApp a t u) (SApp a t' u')
| P_if t t' u u' v v' : par t t' -> par u u' -> par v v' -> par (SIf t u v) (SIf t' u' v')
| P_beta a k b t t' u u' : par t t' -> par u u' -> par (SApp a (SLam k b t) u) (sput t' u')
| P_then u u' v : par u u' -> par (SIf (SBool true) u v) u'
| P_else u v v' : par v v' -> par (SIf (SBool false) u v) v'.
#[local] Hint Constructors par : core.

Lemma par_refl t : par t t.
Proof. induction t; auto. Qed.

Lemma red_par t v : red false t v -> par t v.
Proof.
  induction 1; auto using par_refl. destruct H as [| ->]; [easy|]. destruct b; auto using par_refl.
Qed.

Lemma par_ren t v r : par t v -> par (ren r t) (ren r v).
Proof. intros H. revert r. induction H; intros; rewrite ?ren_sput; simpl; auto. Qed.

Lemma par_sub t v s s' : par t v -> (forall x, par (s x) (s' x)) -> par (sub s t) (sub s' v).
Proof.
  assert (Up : forall s s', (forall x, par (s x) (s' x)) -> forall x, par (up s x) (up s' x))
    by (intros ? ? ? []; simpl; auto using par_ren).
  intros H. revert s s'. induction H; intros; rewrite ?sub_sput; simpl; auto.
Qed.

(** All the redexes of t, reduced. *)
Fixpoint developed (t : sterm) : sterm :=
  match t with
  | SVar _ | SBool _ => t
  | SLam k a t => SLam k a (developed t)
  | SApp _ (SLam _ _ t) u => sput (developed t) (developed u)
  | SApp a t u => SApp a (developed t) (developed u)
  | SIf (SBool b) u v => if b then developed u else developed v
  | SIf t u v => SIf (developed t) (developed u) (developed v)
  end.

Lemma par_developed t v : par t v -> par v (developed t).
Proof.
  induction 1; simpl; auto.
  - destruct t; auto. inversion H; subst. inversion IHpar1. auto.
  - destruct t as [|[]| | |]; auto; inversion H; auto.
  - apply par_sub; auto. intros []; simpl; auto.
Qed.

(** If t reaches a boolean, so does whatever it reduces to: the same one. *)
Lemma par_reaches t u b :
  clos_refl_trans_1n _ par t (SBool b) -> par t u -> clos_refl_trans_1n _ par u (SBool b).
Proof.
  remember (SBool b) as v eqn:E. intros H. revert u. induction H as [|t t' v P]; subst; intros u Hu.
  - inversion Hu. constructor.
  - econstructor; eauto using par_developed.
Qed.

Theorem one_value t a b : reds false t (SBool a) -> reds false t (SBool b) -> a = b.
Proof.
  intros Ha%clos_rt_rt1n Hb.
  assert (H : clos_refl_trans_1n _ par t (SBool a))
    by (clear Hb; induction Ha; econstructor; eauto using red_par).
  assert (H' : clos_refl_trans_1n _ par (SBool b) (SBool a))
    by (clear Ha; induction Hb; eauto using par_reaches, red_par).
  clear - H'. remember (SBool b) as t eqn:E. remember (SBool a) as v.
  induction H' as [|? ? ? P]; subst; [congruence|]. inversion P; auto.
Qed.
