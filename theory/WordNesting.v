(** * Nested conditions cannot be avoided

    If t reduces to k [if]s, each the condition of the next, then some branch of T(t) has k steps
    (if). T(t) reduces only at the head, so that needs a little of standardisation: a step at the
    head keeps the [if]s, or takes one of them. *)

From Coq Require Import List Relations.
Import ListNotations.
From DLAL Require Import Statement Stratified Reduction Confluence Safety Tree.

(** t reduces to if (if … then … else …) then … else …, with k [if]s or more. *)
Inductive nests : nat -> sterm -> Prop :=
| N_none t : nests 0 t
| N_if k t u v : nests k t -> nests (S k) (SIf t u v)
| N_later k t v : par t v -> nests (S k) v -> nests (S k) t.

Lemma nests_par k t v : par t v -> nests k v -> nests k t.
Proof. destruct k; eauto using nests. Qed.

Lemma nests_reds k t v : reds false t v -> nests k v -> nests k t.
Proof. induction 1; eauto using nests_par, red_par. Qed.

(** Unless t is a λ, it and its arguments reduce apart. *)
Lemma par_plug t s v :
  par (plug t s) v -> ~ is_lam t ->
  exists t' s', v = plug t' s' /\ par t t' /\ forall u u', par u u' -> par (plug u s) (plug u' s').
Proof.
  revert t. induction s as [|[a w] s IH]; intros t P NoLam; [now exists v, []|].
  apply IH in P as (? & s' & -> & P & Others); [|easy].
  inversion P as [| | |? ? t' ? w'| | | |]; subst; [|now destruct NoLam].
  exists t', ((a, w') :: s'). simpl. auto using P_app.
Qed.

Lemma plug_is_if t s t0 t1 t2 : SIf t0 t1 t2 = plug t s -> t = SIf t0 t1 t2.
Proof. destruct s as [|[] s _] using rev_ind; now rewrite ?plug_app. Qed.

Lemma nests_bool k b : ~ nests (S k) (SBool b).
Proof.
  remember (S k) as n eqn:En. remember (SBool b) as t eqn:Et. intros N.
  induction N as [| |? ? ? P]; try easy. subst. inversion P; auto.
Qed.

Lemma nests_beta k a l bang t u s :
  nests k (plug (SApp a (SLam l bang t) u) s) -> nests k (plug (sput t u) s).
Proof.
  remember (plug _ s) as whole eqn:E. intros N. revert t u s E.
  induction N as [| |k ? ? P N IH]; intros body w s E; [apply N_none | now apply plug_is_if in E|].
  subst. apply par_plug in P as (? & s' & -> & P & Others); [|easy].
  assert (Put : forall t' u', par body t' -> par w u' -> par (sput body w) (sput t' u'))
    by (intros; apply par_sub; auto; intros []; simpl; auto using par_refl).
  inversion P as [| | |? ? ? ? ? Pf| | | |]; subst; [inversion Pf; subst|].
  - eapply N_later; [|now apply IH]. auto.
  - eapply N_later; [|apply N]. auto.
Qed.

Lemma nests_if k t u v s :
  nests (S k) (plug (SIf t u v) s) -> nests k t \/ nests (S k) (plug u s) \/ nests (S k) (plug v s).
Proof.
  remember (S k) as n eqn:En. remember (plug _ s) as whole eqn:E. intros N. revert t u v s E.
  induction N as [| |? ? ? P N IH]; intros t0 t1 t2 s E; [easy | |].
  - apply plug_is_if in E. left. congruence.
  - subst. apply par_plug in P as (? & s' & -> & P & Others); [|easy].
    inversion P; subst; [destruct (IH En _ _ _ _ eq_refl) as [|[]]| |]; eauto using nests_par.
Qed.
